// Records what an application prints and what would end its process, and undoes what it leaves behind.
const { format, stripVTControlCharacters } = require("node:util");

const FATAL_EVENTS = ["unhandledRejection", "uncaughtException"];
const PENDING_WORK = /^(Timeout|Immediate|FSReq|CloseReq|GetAddrInfo|ConnectWrap)/;
const { setTimeout: realSetTimeout } = globalThis;

const record = { crash: undefined, logged: "", effects: [] };
const timers = new Set();

function crashed(reason) {
  record.crash ??= String(reason?.message ?? reason);
}

const onFatal = {
  unhandledRejection(reason) {
    if (FATAL_EVENTS.every((event) => process.listenerCount(event) === 1)) crashed(reason);
  },
  uncaughtException(error) {
    if (process.listenerCount("uncaughtException") === 1) crashed(error);
  },
};
for (const event of FATAL_EVENTS) process.on(event, onFatal[event]);

for (const name of ["exit", "abort"]) {
  process[name] = () => {
    crashed(`process.${name}() after: ${stripVTControlCharacters(record.logged)}`);
    throw new Error(record.crash);
  };
}

for (const name of ["setTimeout", "setInterval"]) {
  globalThis[name] = new Proxy(globalThis[name], {
    apply(schedule, self, given) {
      const timer = Reflect.apply(schedule, self, given);
      timers.add(timer);
      return timer;
    },
  });
}

for (const stream of [process.stdout, process.stderr]) {
  stream.write = (text, ...rest) => {
    record.logged += text;
    rest.find((value) => typeof value === "function")?.();
    return true;
  };
}
console.log = (...values) => void record.effects.push(format(...values));

function takeRecord() {
  const taken = { ...record, logged: stripVTControlCharacters(record.logged) };
  Object.assign(record, { crash: undefined, logged: "", effects: [] });
  return taken;
}

function restore() {
  for (const timer of timers) clearTimeout(timer);
  timers.clear();
  for (const event of FATAL_EVENTS) process.removeAllListeners(event).on(event, onFatal[event]);
  takeRecord();
}

/** One whole turn of the event loop, in which whatever has arrived on a socket is read. */
const tick = () => new Promise((resolve) => realSetTimeout(resolve, 1));

const isBusy = () => process.getActiveResourcesInfo().some((resource) => PENDING_WORK.test(resource));

module.exports = { isBusy, record, restore, takeRecord, tick };
