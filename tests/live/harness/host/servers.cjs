// Whatever address an application asks for, it gets a free port on loopback.
const net = require("node:net");

const servers = [];
const sockets = new Set();
const listen = net.Server.prototype.listen;

net.Server.prototype.listen = function (...given) {
  servers.push(this);
  this.on("connection", (socket) => sockets.add(socket));
  return listen.call(this, 0, "127.0.0.1", ...given.filter((value) => typeof value === "function"));
};

exports.listeningPort = () => servers[0]?.address()?.port;

exports.closeServers = () => {
  for (const socket of sockets) socket.destroy();
  sockets.clear();
  for (const server of servers.splice(0)) server.close();
};
