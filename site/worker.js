// Starts the module that the worker is named after. Messages that come meanwhile wait for it.
const waiting = [];
self.onmessage = (event) => waiting.push(event);
if (self.name === "tables") importScripts("parts.js");
importScripts(`${self.name}.js`);
wasm_bindgen({ module_or_path: `${self.name}_bg.wasm` })
  .then(() => waiting.forEach((event) => self.onmessage(event)))
  .catch((error) => self.postMessage(String(error)));
