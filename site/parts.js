// Fetches and runs the table worker's parts. Each runs in a memory of its own, which a crash or a large file ends.

// A module's memory never shrinks, so one that has grown past this is let go.
const MOST_KEPT_BYTES = 32_000_000;

// By module. Each script adds a function that makes a fresh copy of its bindings.
self.bindings = {};
const compiled = new Map();
const idle = new Map();

async function compile(name) {
  const response = await fetch(`${name}_bg.wasm`);
  compiled.set(name, await WebAssembly.compile(await response.arrayBuffer()));
  importScripts(`${name}.js`);
}

function start(name) {
  const { initSync, serve } = self.bindings[name]();
  return { serve, memory: initSync({ module: compiled.get(name) }).memory };
}

self.fetchPart = (name, settled) =>
  compile(name).then(
    () => settled(true),
    () => settled(false),
  );

self.callPart = (name, pieces, progress) => {
  const part = idle.get(name) ?? start(name);
  idle.delete(name);
  part.serve(pieces, progress);
  if (part.memory.buffer.byteLength <= MOST_KEPT_BYTES) idle.set(name, part);
};
