import type { Span } from "../../source/files/source-file.js";
import type { Way } from "../code/ways.js";

export function isSettledBy(ways: readonly Way[], { start }: Span): boolean {
  const reaching = ways.filter((way) => way.span.end > start);
  const isSettled = (way: Way): boolean =>
    [...way.all("answer"), ...way.all("next")].some(({ span }) => span.end <= start);
  return reaching.length > 0 && reaching.every(isSettled);
}

export function mayHaveErrorStatusBy(ways: readonly Way[], { start, end }: Span): boolean {
  return ways
    .filter((way) => way.span.end >= end)
    .flatMap((way) => way.all("status"))
    .some(({ status, span }) => span.start < start && (status === "unknown" || status >= 400));
}
