// The page of `certiblock serve`, which calls the server that it came from.
import { CertiBlock } from "../sdk/index.js";
import { fetchExample } from "./files.js";
import { startPage } from "./start.js";

const client = new CertiBlock({ url: new URL(".", location.href).href });

startPage({ signer: "server", connect: () => Promise.resolve(client), example: fetchExample });
