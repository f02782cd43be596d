import { keepingLatest } from "../../../source/memoised.js";
import type { CallStyle } from "../style.js";

const VERB = "get|post|put|patch|delete|del|all|options|head";
const BINDER = "route|use|register|openapi|addHook|onError|setErrorHandler";

/** A call of a router's method on something with one of these names, or with a name that ends in one. */
function calledOn(names: string): RegExp {
  // Looking behind a call is many times quicker than looking ahead of each name.
  const byName = `\\.(?:${VERB}|${BINDER}) ?[(<](?<=(?:${names})\\s*\\??\\.\\w+ ?.)`;
  return new RegExp(`${byName}|\\]\\((?<=(?:${names})\\[[\\w.()]+\\]\\()`);
}

const ROUTER_NAMES = "\\bapp|[rR]outer|fastify";
const ON_ROUTER = calledOn(ROUTER_NAMES);
/** The further names are as often those of HTTP clients. */
const ON_ROUTER_OR_CLIENT = calledOn(`${ROUTER_NAMES}|App|[rR]outes?|server|instance|api`);
const WITH_PATH = new RegExp(
  `\\.\\s*(?:(?:${VERB})\\s*(?:<|\\(\\s*["'\`][/*])|(?:${BINDER})\\s*[(<])|\\.on\\(\\s*\\[?\\s*["'][A-Z]`,
);
const ON_ANYTHING = new RegExp(`\\.\\s*(?:${VERB})\\s*\\(|\\]\\(`);
/** Handlers show by these whatever their parameters are called: a read of the path, or a function after a path. */
const ANY_HANDLER = new RegExp(
  `\\.params\\b(?<=\\w\\.params)|\\.(?:${VERB})\\(\\s*["'\`]/[^\\n]{0,200}(?:=>|\\bfunction\\b)`,
);
const ROUTER_TYPE = /\b(?:FastifyInstance|FastifyPlugin\w*|I?Router|Express|Application|Hono|Koa)\b/;

const callsRouterOrClient = keepingLatest((text) => ON_ROUTER_OR_CLIENT.test(text));
const showsAnyHandler = keepingLatest((text) => ANY_HANDLER.test(text));

/** Quick looks at a file's text, for one framework. */
export class TextSigns {
  private readonly named: RegExp;
  private readonly imported: RegExp;
  private readonly defaultImport: RegExp;

  constructor(private readonly style: CallStyle) {
    const names = style.packages.join("|");
    this.named = new RegExp(names);
    this.imported = new RegExp(`(?:from|require\\(|import\\()\\s*["'](?:npm:|jsr:)?(?:${names})(?:/[\\w-]+)?["']`);
    const own = `["']${style.packages[0]}["']`;
    this.defaultImport = new RegExp(
      `import\\s+(?:\\*\\s+as\\s+)?([\\w$]+)[^;"']{0,200}${own}|([\\w$]+)\\s*=\\s*require\\(${own}|\\b(?:default|Hono|fastify) as ([\\w$]+)`,
    );
  }

  imports(text: string): boolean {
    return this.named.test(text) && this.imported.test(text);
  }

  mayStart(text: string): boolean {
    if (!this.imports(text)) return false;
    if (this.style.signs.creator.test(text)) return true;
    const local = this.defaultImport.exec(text)?.slice(1).find(Boolean);
    return local !== undefined && (text.includes(`${local}(`) || text.includes(`${local}<`));
  }

  mayDeclareRoutes(text: string): boolean {
    return this.imports(text) ? this.hasRouterCall(text) : this.addsToRouter(text);
  }

  /** Whether the text calls the methods of something that is named like a router, and not like an HTTP client. */
  addsToRouter(text: string): boolean {
    const isCalled = callsRouterOrClient(text) && (ON_ROUTER.test(text) || this.style.signs.handler.test(text));
    return isCalled && !text.includes("NestFactory");
  }

  concerns(text: string): boolean {
    return (
      this.style.signs.handler.test(text) || showsAnyHandler(text) || this.imports(text) || this.addsToRouter(text)
    );
  }

  /** The same for text from a file that imports the framework, where a router may have any name. */
  hasRouterCall(text: string): boolean {
    return WITH_PATH.test(text) || this.addsToRouter(text) || (ROUTER_TYPE.test(text) && ON_ANYTHING.test(text));
  }
}
