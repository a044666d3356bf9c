import { create, fromBinary, isMessage, type Message, toBinary } from "@bufbuild/protobuf";
import { Code, ConnectError, type Transport } from "@connectrpc/connect";

import {
  CheckResponseSchema,
  GetCapabilitiesResponseSchema,
} from "../../gen/certiblock/v1/checker_pb.js";
import { OptimizeResponseSchema } from "../../gen/certiblock/v1/optimizer_pb.js";
import { PROGRESS } from "../progress.js";
import type { Runner } from "./runner.js";
import type { SigningKey } from "./signing-key.js";

/** The worker never sees the key, so its answers lack all that comes of it. */
async function complete(answer: Message, key: SigningKey): Promise<void> {
  if (isMessage(answer, GetCapabilitiesResponseSchema)) {
    answer.publicKeyPem = key.publicKeyPem;
    answer.keyId = key.id;
  }
  const check = isMessage(answer, OptimizeResponseSchema) ? answer.check : answer;
  if (isMessage(check, CheckResponseSchema)) check.receipt = await key.sign(check.receipt);
}

/** Reaches the checker and the optimizer in the runner's worker. Without a key, nothing is signed. */
export function localTransport(runner: Runner, key?: () => Promise<SigningKey>): Transport {
  return {
    async unary(method, signal, timeoutMs, _header, input, context) {
      if (timeoutMs) throw new ConnectError("give a signal, not a timeout", Code.Unimplemented);
      const { code, bytes } = await runner.call(
        `/${method.parent.typeName}/${method.name}`,
        toBinary(method.input, create(method.input, input)),
        context?.get(PROGRESS) ?? PROGRESS.defaultValue,
        signal,
      );
      if (code !== 0) throw new ConnectError(new TextDecoder().decode(bytes), code);
      const message = fromBinary(method.output, bytes);
      if (key) await complete(message, await key());
      const [header, trailer] = [new Headers(), new Headers()];
      return { stream: false, service: method.parent, method, message, header, trailer };
    },
    stream: () =>
      Promise.reject(new ConnectError("a local engine has no streams", Code.Unimplemented)),
  };
}
