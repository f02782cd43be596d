// The client shares the server's event loop, and patience is counted in turns of that loop rather than in time.
// A starved process takes fewer turns, so load on the machine cannot pass for a hang.
const http = require("node:http");

const IDLE_TURNS_AFTER_ANSWER = 3;
const IDLE_TURNS_FOR_HANG = 40;
/** Ends the wait for an application that always has a timer running. */
const MOST_TURNS = 1500;

exports.send = async (port, { method, path, headers, body }, { isBusy, tick }) => {
  const seen = { text: "", reset: false };
  let ended = false;
  const onReset = () => {
    seen.reset = ended = true;
  };
  const onHead = (response) => Object.assign(seen, { status: response.statusCode, headers: response.headers });

  const request = http.request({ host: "127.0.0.1", port, method, path, headers, agent: false });
  request.on("error", onReset);
  request.on("upgrade", (response, socket) => {
    onHead(response);
    ended = true;
    socket.destroy();
  });
  request.on("response", (response) => {
    onHead(response);
    response.setEncoding("utf8");
    response.on("data", (chunk) => (seen.text += chunk));
    response.on("end", () => (ended = true));
    response.on("error", onReset);
  });
  request.end(body);

  let idle = 0;
  for (let turn = 0; turn < MOST_TURNS && idle < (ended ? IDLE_TURNS_AFTER_ANSWER : IDLE_TURNS_FOR_HANG); turn++) {
    await tick();
    idle = isBusy() ? 0 : idle + 1;
  }
  const outcome = { ...seen, hang: !ended };
  request.destroy();
  return outcome;
};
