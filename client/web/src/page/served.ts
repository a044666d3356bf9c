// The page of `certiblock serve`, which calls the server that it came from.
import { CertiBlock } from "../sdk/index.js";
import { text } from "../ui/text.js";
import { FILES } from "./build-facts.js";
import { startPage } from "./start.js";

const client = new CertiBlock({ url: new URL(".", location.href).href });

startPage({
  connect: () => Promise.resolve(client),
  async example() {
    const response = await fetch(FILES.example);
    if (!response.ok) throw new Error(text("shrink.noExample"));
    return response.blob();
  },
});
