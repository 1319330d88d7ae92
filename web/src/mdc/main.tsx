import { start } from "../field/start";
import { readKept, startKeeping } from "../lib/kept";
import { Mdc } from "./Mdc";
import "./mdc.css";
import "./sheets.css";

// Browsers offer service workers only over HTTPS, or on the server's own machine.
navigator.serviceWorker?.register("/mdc-worker.js", { scope: "/mdc" }).catch(() => {});
start("unit", Mdc, readKept()).then(startKeeping);
