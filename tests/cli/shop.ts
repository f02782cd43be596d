import { temporaryProject } from "../support/files.js";
import { bootstrap, NEST_IMPORTS, nestVersion } from "../support/nest-app.js";

const USERS = `${NEST_IMPORTS} import { Catch, NotFoundException, Param, ParseIntPipe, UseFilters, UseGuards } from "@nestjs/common";
class Auth { canActivate() { return true; } }
@Catch(NotFoundException) class Missing { catch() {} }
@Controller("users") @UseFilters(Missing)
export class Users {
  @Get(":id") @UseGuards(Auth) show(@Param("id", ParseIntPipe) id: number) {}
  @Get("me") me() {}
  @Post(process.env.IMPORT_PATH) load() {}
}`;

export const nestProject = (files) =>
  temporaryProject({ "package.json": JSON.stringify({ dependencies: nestVersion(11) }), ...files });

/** An application in `main.ts` with these controllers. */
export const serving = (code, names, startUp = {}) =>
  nestProject({ "main.ts": `${NEST_IMPORTS} ${code} ${bootstrap(`controllers: [${names}]`, startUp)}` });

/** An application with a guarded route, an unreachable one, and one that cannot be read. */
export const shop = (files = {}) =>
  nestProject({
    "src/users.ts": USERS,
    "src/main.ts": `${NEST_IMPORTS} import { Users } from "./users";
      ${bootstrap("controllers: [Users]", { setUp: `app.setGlobalPrefix("api")` })}`,
    ...files,
  });
