import start from "./quern-page.js";

document.documentElement.dataset.assets = new URL(".", import.meta.url).href;
const loading = document.getElementById("loading");
start().then(
  () => loading.remove(),
  (error) => (loading.textContent = `Quern could not start (${error}). Reload, or try a current browser.`),
);
