const send = process.send.bind(process);
// An Electron utility process has no process.send.
process.send = undefined;
process.parentPort = {
  on: (event, listener) => process.on(event, (data) => listener({ data })),
  postMessage: (message) => send(message),
};
