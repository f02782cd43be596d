import type { Lapse } from "../../../model/application.js";
import { type Family, isRoute } from "./classes.js";

/** The routes that a class declares on static methods. */
export function staticRoutesOf(family: Family): Lapse[] {
  return family.own.methods.flatMap(({ name, member, uses }): Lapse[] => {
    const use = member.static ? uses.find(isRoute) : undefined;
    const [cause, remedy] = ["static methods are not routed", "Make it an instance method."];
    return use ? [{ kind: "route", span: use.span, subject: `\`${family.name}.${name}\``, cause, remedy }] : [];
  });
}
