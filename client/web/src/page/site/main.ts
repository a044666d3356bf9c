// The static page, whose engine runs in the browser.
import { element } from "../../ui/dom.js";
import { text } from "../../ui/text.js";
import { byId } from "../by-id.js";
import { startPage } from "../start.js";
import { keepOffline } from "./keep-offline.js";
import { LocalHost } from "./local-host.js";

const host = new LocalHost();
startPage(host);

// Opened as a file, the page may not read its engine.
if (isSecureContext && location.protocol !== "file:") {
  const offlineState = element("p", { role: "status" });
  const privacy = element("p", { className: "privacy" }, text("site.privacy"));
  byId("main").after(element("footer", { className: "hint" }, privacy, offlineState));
  // The copy is made second, so that it comes from the browser's cache. A failure to load is
  // reported when the engine is needed.
  host
    .load()
    .then(() => keepOffline(offlineState))
    .catch(() => undefined);
} else {
  byId("main").replaceChildren(element("p", { className: "problem" }, text("site.needsHttps")));
}
