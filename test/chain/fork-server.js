// A worker that answers as a NEAR node does, from fixed data, and goes wrong on request. See fork-mock.ts.
import { createServer } from 'node:http';
import { parentPort, workerData as world } from 'node:worker_threads';
import { stringify } from 'lossless-json';

let [faults, log, settings] = [[], [], {}];

const at = () => ({ block_hash: world.header.hash, block_height: world.header.height });
const found = (view) => ({ result: { ...view, ...at() } });
const refuse = (name) => ({ error: { name: 'HANDLER_ERROR', cause: { name, info: at() }, code: -32000 } });
const bytes = (base64) => Buffer.from(base64, 'base64');
const codeOr = (code, absence) => (code ? found(code) : refuse(absence));

function page(name, items, keyOf, limit = Infinity) {
  const shown = settings.isOld ? items : items.slice(0, Math.min(limit, 2));
  return found({ [name]: shown, last_key: shown.length < items.length ? keyOf(shown.at(-1)) : undefined });
}

function query({ request_type, account_id, public_key, code_hash, limit, ...params }) {
  if (params.block_id !== world.header.hash) return refuse('UNKNOWN_BLOCK');
  if (request_type.startsWith('view_global'))
    return codeOr(world.globalCode[code_hash ?? account_id], 'NO_GLOBAL_CONTRACT_CODE');
  const { view, code, keys = [], storage = [] } = world.accounts[account_id] ?? {};
  const key = keys.find((each) => each.public_key === public_key);
  if (view === undefined) return refuse('UNKNOWN_ACCOUNT');
  switch (request_type) {
    case 'view_account':
      return found(view);
    case 'view_code':
      return codeOr(code, 'NO_CONTRACT_CODE');
    case 'view_access_key':
      return found(key?.access_key ?? { error: `access key ${public_key} does not exist while viewing`, logs: [] });
    case 'view_gas_key_nonces':
      return found({ nonces: key.nonces });
    case 'view_access_key_list': {
      const rest = keys.slice(keys.findIndex((each) => each.public_key === params.after_key) + 1);
      return page('keys', rest, (last) => last.public_key, limit);
    }
    case 'view_state': {
      if (limit === undefined && !settings.isOld) return refuse('TOO_LARGE_CONTRACT_STATE');
      const prefix = bytes(params.prefix_base64);
      const rest = storage
        .slice(storage.findIndex((each) => each.key === params.after_key_base64) + 1)
        .filter((each) => bytes(each.key).subarray(0, prefix.length).equals(prefix));
      return page('values', rest, (last) => last.key, limit);
    }
  }
}

function answer({ method, params }) {
  const { header } = world;
  if (method === 'query') return query(params);
  if (method === 'validators')
    return params.epoch_id === header.epoch_id ? { result: world.epoch } : refuse('VALIDATOR_INFO_UNAVAILABLE');
  if (params.finality !== 'final' && ![header.hash, header.height].includes(params.block_id))
    return refuse('UNKNOWN_BLOCK');
  return { result: method === 'block' ? { header } : world.config };
}

const server = createServer(async (request, response) => {
  const call = JSON.parse(Buffer.concat(await request.toArray()));
  const kind = call.params.request_type ?? call.method;
  log.push({ kind, params: call.params, url: request.url, headers: request.headers, time: Date.now() });
  const fault = faults.find((each) => each.on === kind && (each.skip = (each.skip ?? 0) - 1) < 0 && each.times-- > 0);
  if (fault?.hang) return;
  if (fault?.reset) return request.socket.destroy();
  const reply = fault?.cause ? refuse(fault.cause) : answer(call);
  if (fault?.change) reply.result = { ...reply.result, ...fault.change };
  response.writeHead(fault?.status ?? 200, fault?.headers);
  response.end(fault?.mebibytes ? Buffer.alloc(fault.mebibytes * 2 ** 20, ' ') : (fault?.body ?? stringify(reply)));
});

server.listen(0, '127.0.0.1', () => parentPort.postMessage(server.address().port));

parentPort.on('message', (orders) => {
  parentPort.postMessage(log);
  log = [];
  if (orders === undefined) return;
  ({ faults, ...settings } = orders);
  Object.assign(world.header, settings.header);
});
