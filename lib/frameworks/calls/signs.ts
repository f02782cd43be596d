import type { CallStyle } from "./style.js";

const VERB =
  "get|post|put|patch|delete|del|all|options|head|route|use|register|openapi|on|addHook|onError|setErrorHandler";
const ROUTER_NAME = "(?:app|router|routes|server|fastify|instance|api|\\w+(?:App|Router|Routes))";

/** A call of a router's method on something that is named like a router. */
const ON_ROUTER = new RegExp(`\\b${ROUTER_NAME}\\s*\\.\\s*(?:${VERB})\\s*[(<]`);
const ON_ANYTHING = new RegExp(`\\.\\s*(?:${VERB})\\s*[(<]`);

/** Quick looks at a file's text, for one framework. */
export class TextSigns {
  private readonly imported: RegExp;
  private readonly defaultImport: RegExp;

  constructor(private readonly style: CallStyle) {
    const names = style.packages.join("|");
    this.imported = new RegExp(`(?:from|require\\(|import\\()\\s*["'](?:npm:|jsr:)?(?:${names})(?:/[\\w-]+)?["']`);
    const own = `["']${style.packages[0]}["']`;
    this.defaultImport = new RegExp(
      `import\\s+(?:\\*\\s+as\\s+)?([\\w$]+)[^;"']{0,200}${own}|([\\w$]+)\\s*=\\s*require\\(${own}|\\b(?:default|Hono|fastify) as ([\\w$]+)`,
    );
  }

  imports(text: string): boolean {
    return this.style.packages.some((name) => text.includes(name)) && this.imported.test(text);
  }

  mayStart(text: string): boolean {
    if (!this.imports(text)) return false;
    if (this.style.signs.creator.test(text)) return true;
    const local = this.defaultImport.exec(text)?.slice(1).find(Boolean);
    return local !== undefined && (text.includes(`${local}(`) || text.includes(`${local}<`));
  }

  mayDeclareRoutes(text: string): boolean {
    return ON_ANYTHING.test(text) && (this.imports(text) || this.addsToRouter(text));
  }

  /** Whether the text calls the methods of something that is named like a router, and not like an HTTP client. */
  addsToRouter(text: string): boolean {
    return ON_ROUTER.test(text) && (this.style.signs.handler.test(text) || ON_SERVER.test(text));
  }

  concerns(text: string): boolean {
    return this.style.signs.handler.test(text) || this.imports(text) || this.addsToRouter(text);
  }

  hasRouterCall(text: string): boolean {
    return ON_ANYTHING.test(text);
  }
}

const ON_SERVER = new RegExp(`\\b(?:app|router|fastify|\\w+Router)\\s*\\.\\s*(?:${VERB})\\s*[(<]`);
