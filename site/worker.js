// Starts the worker's module. Messages that come meanwhile wait for it.
const waiting = [];
self.onmessage = (event) => waiting.push(event);
const isTrainer = self.name === "trainer";
const module = isTrainer ? "tables-training" : "tables";
importScripts("parts.js", `${module}.js`);
if (isTrainer) self.wasm_bindgen = self.bindings[module]();
wasm_bindgen({ module_or_path: `${module}_bg.wasm` })
  .then(() => {
    if (isTrainer) wasm_bindgen.train();
    waiting.forEach((event) => self.onmessage(event));
  })
  .catch((error) => self.postMessage(String(error)));
