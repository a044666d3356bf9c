// Short scripts that start, await and stop one another, and note when they run.

import { block } from "./assemble.js";
import { field } from "./values.js";

/** The stage has a sender of each message, and a sprite a receiver. */
export function threadScripts(statements) {
  const { random, values, scope } = statements;
  const note = () => statements.report(values.clock());
  const stop = () => block("control_stop", {}, field("STOP_OPTION", "other scripts in sprite"));
  const send = (message) =>
    block(random.chance(0.8) ? "event_broadcastandwait" : "event_broadcast", {
      BROADCAST_INPUT: values.message(message),
    });
  const step = () =>
    random.weighted([
      [4, stop],
      [4, note],
      [0.5, () => send(random.pick(scope.messages))],
      [1, () => block("control_wait", { DURATION: 0 })],
    ])();
  // Most stay, since a script that ends hides the end of any other in the same sweep.
  const script = (...first) =>
    random.chance(0.04) ? first : [...first, note(), block("control_wait_until")];
  const flag = block("event_whenflagclicked");
  if (scope.isStage) return scope.messages.map((message) => script(flag, send(message)));
  const receiver = (it) => block("event_whenbroadcastreceived", {}, values.received(it));
  return [
    ...scope.messages.map((message) => script(receiver(message), step())),
    random.chance(0.8) ? [flag] : script(flag, step()),
  ];
}
