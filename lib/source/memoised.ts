/** A function that works out its result once for each object, and keeps it for as long as that object lives. */
export function memoised<Key extends object, Result>(work: (key: Key) => Result): (key: Key) => Result {
  const results = new WeakMap<Key, Result>();
  return (key) => {
    const known = results.get(key);
    if (known !== undefined || results.has(key)) return known as Result;
    const result = work(key);
    results.set(key, result);
    return result;
  };
}

/** A test of texts that keeps its latest answer, since several readers ask the same of one file in a row. */
export function keepingLatest(test: (text: string) => boolean): (text: string) => boolean {
  let latest: { text: string; passes: boolean } | undefined;
  return (text) => (latest?.text === text ? latest : (latest = { text, passes: test(text) })).passes;
}
