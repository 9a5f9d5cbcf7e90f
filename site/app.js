// Starts an app in one file. Its files are packed in the page, and stand in for the network.

/** Runs first in each worker. Its modules come in its first message, and its scripts are all here. */
function prepareWorker() {
  const modules = new Promise((resolve) => {
    const take = (event) => {
      event.stopImmediatePropagation();
      resolve(event.data);
    };
    self.addEventListener("message", take, { once: true });
  });
  self.fetch = async (name) =>
    new Response((await modules).get(name), { headers: { "Content-Type": "application/wasm" } });
  self.importScripts = () => {};
}

async function unpacked(element) {
  const text = atob(element.textContent);
  element.remove();
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return [element.dataset.name, await new Response(stream).arrayBuffer()];
}

function scriptAt(pieces) {
  return URL.createObjectURL(
    new Blob(
      pieces.flatMap((piece) => [piece, "\n;"]),
      { type: "text/javascript" },
    ),
  );
}

async function open() {
  const packed = [...document.querySelectorAll("script[data-name]")];
  const files = new Map(await Promise.all(packed.map(unpacked)));
  const style = document.createElement("style");
  style.textContent = new TextDecoder().decode(files.get("style.css"));
  document.head.append(style);

  window.fetch = async (name) => new Response(files.get(name), { status: files.has(name) ? 200 : 404 });
  window.Worker = class extends Worker {
    constructor(_address, options) {
      const own =
        options.name === "trainer" ? /^tables-training(\.js|_bg\.wasm)$/ : /^tables(-[a-z]+)?(\.js|_bg\.wasm)$/;
      const names = (ending) => [...files.keys()].filter((name) => own.test(name) && name.endsWith(ending));
      const scripts = ["parts.js", ...names(".js"), "worker.js"].map((name) => files.get(name));
      super(scriptAt([`(${prepareWorker})()`, ...scripts]), options);
      this.postMessage(new Map(names(".wasm").map((name) => [name, files.get(name)])));
    }
  };
  const { default: start } = await import(scriptAt([files.get("quern-page.js")]));
  await start({ module_or_path: files.get("quern-page_bg.wasm") });
}

const loading = document.getElementById("loading");
open().then(
  () => loading.remove(),
  (error) => (loading.textContent = `This could not be opened (${error}). Try a current browser.`),
);
