// A worker that does as it is told, by the `seed` of the request.

import {createServer} from 'node:net';
import {createInterface} from 'node:readline';

export const ORDERS = [
  'report',
  'differ',
  'hang',
  'die',
  'fill heap',
  'fill buffers',
  'listen',
  'babble',
];

const coverage = {
  scripts: 0,
  scriptsRun: 0,
  editedScripts: 0,
  editedScriptsRun: 0,
  editedNotRun: [],
};
const send = (verdict) =>
  console.log(JSON.stringify({...verdict, seed: 0, runs: 1, missingAssets: 0, coverage}));
const tell = (reason) => send({outcome: 'not_adjudicable', reason});

function obey(order) {
  const hoard = [];
  switch (order) {
    case 'report':
      return tell(JSON.stringify({pid: process.pid, environment: Object.keys(process.env)}));
    case 'differ': {
      const where = {run: 0, seed: 1, frame: 7, sprite: 'Cat\u001b[2J', property: 'layers.1.x'};
      return send({outcome: 'mismatch', mismatch: {...where, before: '1', after: '2'}});
    }
    case 'hang':
      return Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
    case 'die':
      throw new TypeError('as ordered');
    case 'fill heap':
      while (hoard.length < 128) hoard.push(new Array(1 << 20).fill(0.5));
      return tell('no cap on the heap');
    case 'fill buffers':
      while (hoard.length < 128) hoard.push(Buffer.alloc(8 << 20));
      return tell('no cap on buffers');
    case 'listen':
      return createServer()
        .on('error', (error) => tell(error.code))
        .listen(0, '127.0.0.1', () => tell('listening'));
    default:
      return console.log('{"outcome": "agree"');
  }
}

export async function serve() {
  console.log('{"ready":true}');
  for await (const line of createInterface({input: process.stdin}))
    obey(ORDERS[JSON.parse(line).seed]);
}
