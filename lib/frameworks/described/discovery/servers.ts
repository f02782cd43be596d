import { dirname } from "node:path";
import { Application, type Lapse } from "../../../model/application.js";
import type { SourceFile, Span } from "../../../source/files/source-file.js";
import { runUnreached } from "../../../source/unreached.js";
import type { Reader, Sources } from "../../reader.js";
import type { Behaviour } from "../behaviour.js";
import { addController, type Registration } from "../controllers.js";
import { ClassReader, type Family } from "../decorators/classes.js";
import { Vocabulary } from "../decorators/uses.js";
import type { Description } from "../description.js";
import { uncalledFactoriesIn } from "../filters/middleware.js";
import { alternatives, familiesIn, isClaimed, isTelling, mentionOf, withHeirs } from "./search.js";

/** The classes of one framework in one project. */
export class Catalogue {
  readonly classes: ClassReader;
  private known?: Family[];

  constructor(
    description: Description,
    private readonly mayDeclareRoutes: (text: string) => boolean,
    readonly sources: Sources,
  ) {
    this.classes = new ClassReader(new Vocabulary(description));
  }

  /** Its controllers, and the classes that they extend or that extend them. */
  get all(): readonly Family[] {
    const { classes, sources } = this;
    return (this.known ??= withHeirs(sources.filesWhere(this.mayDeclareRoutes), isClaimed, classes, sources));
  }

  in(file: SourceFile): Family[] {
    return familiesIn(file, this.classes, this.sources);
  }

  /** Whether any file but its own has the name of a class in it. */
  isMentionedElsewhere({ name, own }: Family): boolean {
    const mention = new RegExp(`\\b${alternatives([name])}\\b`);
    return this.sources.filesMatching(mention).some((file) => file !== own.owner.scope.file);
  }
}

/** One application, as a framework's start-up code sets it up. */
export interface Server {
  /** Absent where no start-up code is in sight. */
  readonly entry: Span | undefined;
  readonly behaviour: Behaviour;
  readonly registrations: readonly Registration[];
  /** Why some of its controllers cannot be read. */
  readonly gap?: string;
  /** Adds what else the application has. */
  finish(application: Application): void;
}

/** A described framework whose start-up code is known. */
export interface Started {
  readonly description: Description & { readonly from: readonly string[] };
  /** What the text of a file has if it starts a server. */
  readonly starts: RegExp;
  /** Whether a file that declares no route may have a part in one. */
  concerns(text: string): boolean;
  /** The servers that these files start. They have been run. */
  serversIn(entries: readonly SourceFile[], catalogue: Catalogue): Server[];
  /** A server with the usual settings for some of a file's classes. */
  serverFor(families: readonly Family[], file: SourceFile, catalogue: Catalogue): Server;
  /** What the framework passes over in a class. `isUnlisted` says that the servers certainly do not have it. */
  lapsesOf(family: Family, isUnlisted: boolean, catalogue: Catalogue): Lapse[];
}

export function startedReader(framework: Started): Reader {
  const { description, starts } = framework;
  const mention = mentionOf(description, isTelling);
  const mayDeclareRoutes = (text: string): boolean => mention.test(text) && !text.includes("@nestjs/common");
  const mayStart = (text: string): boolean => starts.test(text);
  const catalogues = new WeakMap<Sources, Catalogue>();
  const catalogueOf = (sources: Sources): Catalogue => {
    const catalogue = catalogues.get(sources) ?? new Catalogue(description, mayDeclareRoutes, sources);
    catalogues.set(sources, catalogue);
    return catalogue;
  };
  return {
    name: description.name,
    packages: description.from,
    concerns: (text) => mayDeclareRoutes(text) || mayStart(text) || framework.concerns(text),
    mayStart,
    mayDeclareRoutes,
    read(entries, sources): Application[] {
      for (const file of entries) runUnreached(sources.interpreter.moduleOf(file), mayStart);
      const servers = framework.serversIn(entries, catalogueOf(sources));
      return (servers.length > 0 ? servers : presumedServers(framework, catalogueOf(sources))).map(applicationOf);
    },
    readAlone: (file, found, sources) =>
      mention.test(file.text) || description.from.some((name) => file.text.includes(name))
        ? readAlone(framework, file, found, catalogueOf(sources))
        : [],
  };
}

/** Without start-up code, a package's controllers are taken for one server. In a monorepo, another package has it. */
function presumedServers(framework: Started, catalogue: Catalogue): Server[] {
  const { sources } = catalogue;
  const [file] = sources.filesMatching(new RegExp(`["'](?:${alternatives(framework.description.from)})["']`));
  if (!file || sources.interpreter.workspace.packages.workspaceRootOf(dirname(file.path))) return [];
  return catalogue.all.length > 0 ? [framework.serverFor(catalogue.all, file, catalogue)] : [];
}

const servers = new WeakMap<Application, Server>();

function applicationOf(server: Server): Application {
  const { entry, behaviour, registrations, gap } = server;
  const application = new Application(behaviour.framework, entry);
  for (const registration of registrations) addController(application, registration, behaviour);
  if (entry && gap) application.unresolved.push({ span: entry, reason: gap });
  application.complete &&= gap === undefined;
  application.lapseFinders.push((path) => uncalledFactoriesIn(application, path));
  server.finish(application);
  servers.set(application, server);
  return application;
}

function readAlone(
  framework: Started,
  file: SourceFile,
  found: readonly Application[],
  catalogue: Catalogue,
): Application[] {
  const started = found.flatMap((application) => servers.get(application) ?? []);
  const isServed = ({ own }: Family): boolean =>
    started.some(({ registrations }) => registrations.some(({ family }) => family.own.owner.node === own.owner.node));
  const families = catalogue.in(file).filter(isClaimed);
  const application = applicationOf(
    framework.serverFor(
      families.filter((family) => !isServed(family)),
      file,
      catalogue,
    ),
  );
  const isEveryListKnown = started.length > 0 && started.every(({ entry, gap }) => entry && !gap);
  application.lapseFinders.push(() =>
    families.flatMap((family) => framework.lapsesOf(family, isEveryListKnown && !isServed(family), catalogue)),
  );
  return [application];
}
