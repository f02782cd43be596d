import type { Route, Span } from "../model/index.js";
import { defineRule, type Edit } from "./define-rule.js";
import { isWithin, ownPieceOf, writtenPathOf } from "./support/route-spans.js";
import { placeOf, textOf } from "./support/wording.js";

/** The edits that put one method above another of the same class. */
function moveAbove({ member: moved }: Route, { member: above }: Route): Edit[] | undefined {
  if (!moved || !above || !isWithin(moved.span, above.classBody) || above.span.end > moved.span.start) return undefined;
  const { file, start } = moved.span;
  const gap = { file, start: file.text.slice(0, start).trimEnd().length, end: start };
  // A comment at the end of the method must not swallow what comes to follow it.
  const separator = /\n/.test(textOf(gap)) || !textOf(moved.span).includes("//") ? textOf(gap) : "\n";
  return [
    { span: { ...above.span, end: above.span.start }, text: textOf(moved.span) + separator },
    { span: { ...gap, end: moved.span.end }, text: "" },
  ];
}

/** What requests fail to reach. The winner may well call the same function. */
function targetOf({ action, handler, controller }: Route, winner: Route): string {
  const isShared = handler && winner.handler && isWithin(handler.extent, winner.handler.extent);
  if (isShared && !controller) return "this declaration";
  return action ? `\`${action}()\`` : "its handler";
}

function remedyFor(route: Route, winner: Route): string {
  const [own, other] = [route.controller, winner.controller];
  if (own && other && own !== other) return `Register \`${own.name}\` before \`${other.name}\`.`;
  const isInherited = route.member && winner.member && !isWithin(route.span, winner.member.classBody);
  if (isInherited) return "Inherited routes come last, so declare this one again above it.";
  return route.span.file === winner.span.file ? "Move this route above it." : "Register this route before it.";
}

function separationOf(route: Route, other: Route): string {
  return String(route.ignoredVersions) === String(other.ignoredVersions)
    ? "Remove one, or change its path."
    : "Enable versioning: without it, their versions count for nothing.";
}

/** One declaration may give several routes: in a loop over a table, or to each subclass. */
function placeFor(route: Route, other: Route): Span {
  if (!isWithin(route.span, other.span)) return writtenPathOf(route);
  if (route.controller && route.controller.span.start !== other.controller?.span.start) return route.controller.span;
  return ownPieceOf(route)?.span ?? route.span;
}

export default defineRule({
  name: "no-shadowed-route",
  description: "Disallow a route whose requests another route always takes",
  hasSuggestions: true,
  messages: {
    wider: "`{{route}}` never reaches {{handler}}: `{{other}}` ({{place}}) is registered first. {{remedy}}",
    preferred:
      "`{{route}}` never reaches {{handler}}: the router gives its requests to `{{other}}` ({{place}}). Answer them there, or change one of the paths.",
    duplicate:
      "`{{route}}` never reaches {{handler}}: `{{other}}` ({{place}}) is the same route, and takes its requests. {{separation}}",
    tie: "`{{route}}` is the same route as `{{other}}` ({{place}}), so only one of them answers. Remove one, or change its path.",
    clash:
      "`{{route}}` stops the application from starting: the router has `{{other}}` ({{place}}) already. {{separation}}",
    overlap:
      "`{{route}}` stops the application from starting: it overlaps with `{{other}}` ({{place}}){{example}}, which the application's settings forbid. Change one of the paths.",
    move: "Move {{handler}} above `{{other}}`.",
  },
  create: ({ report }) => ({
    Route(route) {
      const { shadow } = route;
      if (!shadow) return;
      const { kind, by, url } = shadow;
      const edits = kind === "wider" ? moveAbove(route, by) : undefined;
      const data = {
        route: route.label,
        handler: targetOf(route, by),
        other: by.label,
        place: placeOf(by.span),
        example: url ? ` on \`${url}\`` : "",
        remedy: remedyFor(route, by),
        separation: separationOf(route, by),
      };
      report(placeFor(route, by), kind, data, edits && [{ messageId: "move", edits }]);
    },
  }),
});
