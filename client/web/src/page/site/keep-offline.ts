import { button } from "../../ui/dom.js";
import { text } from "../../ui/text.js";

/** Has the service worker keep a copy of the page, and says in `status` how that copy stands. */
export async function keepOffline(status: HTMLElement): Promise<void> {
  const { serviceWorker } = navigator;
  const ownRelease = document.documentElement.dataset.release;
  const registration = await serviceWorker.register("offline.js");
  serviceWorker.onmessage = ({ data: keptRelease }) => {
    if (keptRelease === ownRelease) {
      status.replaceChildren(text("site.offline"));
    } else {
      const reload = button(text("site.reload"), () => location.reload());
      status.replaceChildren(text("site.updated"), " ", reload);
    }
  };
  const askForRelease = () => registration.active?.postMessage(null);
  serviceWorker.oncontrollerchange = askForRelease;
  askForRelease();
}
