import { start } from "../field/start";
import { readKept, startKeeping } from "../lib/kept";
import { Mdc } from "./Mdc";
import "./mdc.css";
import "./sheets.css";

const FIRST_INSTALL_MS = 2000;

/** The first time, the page waits a moment for the worker, which keeps only the map that it saw being fetched. */
async function installWorker(): Promise<void> {
  const workers = navigator.serviceWorker; // offered only over HTTPS, or on the server's own machine
  if (!workers || workers.controller) return;
  await new Promise((resolve) => {
    workers.addEventListener("controllerchange", resolve);
    workers.register("/mdc-worker.js", { scope: "/mdc" }).catch(resolve);
    setTimeout(resolve, FIRST_INSTALL_MS);
  });
}

installWorker()
  .then(() => start("unit", Mdc, readKept()))
  .then(startKeeping);
