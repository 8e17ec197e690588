// The background's own code in Node, on storage in memory. Import it before anything of background/.
// Every window is closed at once, and the host has no token.
import {vi} from 'vitest';
import {serveOwnPage} from '../../background/own/serve.ts';
import {servePage} from '../../background/page/serve.ts';
import {createServices} from '../../background/services.ts';
import {PAGE_PORTS} from '../../core/messages/channel.ts';

const fake = vi.hoisted(() => {
  function event() {
    const listeners = new Set<(value?: unknown) => void>();
    return {
      addListener: (listener) => listeners.add(listener),
      removeListener: (listener) => listeners.delete(listener),
      fire: (value?: unknown) => listeners.forEach((listener) => listener(value)),
    };
  }
  const port = (postMessage: (message) => void) => ({
    onMessage: event(),
    onDisconnect: event(),
    postMessage,
    disconnect() {},
  });
  return {event, port, databases: new Map<string, Map<string, unknown>>(), session: new Map<string, unknown>()};
});

/** By name, each database that the background has declared. */
export const databases = fake.databases;
export const session = fake.session;
export const fakePort = fake.port;

vi.mock('idb-keyval', () => ({
  createStore: (name: string, store: string) =>
    fake.databases.set(`${name}/${store}`, new Map()).get(`${name}/${store}`),
  get: (key, store) => Promise.resolve(structuredClone(store.get(key))),
  set: (key, value, store) => Promise.resolve(void store.set(key, structuredClone(value))),
  del: (key, store) => Promise.resolve(void store.delete(key)),
  entries: (store) => Promise.resolve(structuredClone([...store])),
  clear: (store) => Promise.resolve(store.clear()),
}));

vi.mock('webextension-polyfill', () => {
  function connectNative() {
    const inventory = {tokens: [], caCertificates: [], problems: [], complete: true};
    const replies = {
      hello: {type: 'result', result: {protocol: 1, version: '1'}},
      watch: {type: 'update', update: inventory},
    };
    const failure = {type: 'error', error: {reason: 'card-removed', message: 'There is no token.'}};
    const port = fake.port(({id, method}) =>
      queueMicrotask(() => port.onMessage.fire({id, ...(replies[method] ?? failure)})),
    );
    return port;
  }
  const session = {
    get: () => Promise.resolve(Object.fromEntries(fake.session)),
    set: (items) => Promise.resolve(Object.entries(items).forEach(([key, value]) => fake.session.set(key, value))),
    remove: (keys) => Promise.resolve([keys].flat().forEach((key) => fake.session.delete(key))),
    getBytesInUse: () => Promise.resolve(0),
  };
  const runtime = {
    id: 'own',
    getURL: (path) => `own://own/${path}`,
    getManifest: () => ({version: '1'}),
    connectNative,
  };
  const storage = {session, managed: {get: () => Promise.resolve({})}, onChanged: fake.event()};
  const tabs = {remove: () => Promise.resolve(), query: () => Promise.resolve([])};
  const windows = {getAll: () => Promise.resolve([]), update: () => Promise.resolve()};
  return {default: {runtime, storage, tabs, windows, i18n: {getMessage: String}}};
});

vi.mock('../../background/consent/popup.ts', () => ({
  openPopup() {
    setImmediate(() => services.dialogs.onTabRemoved(2));
    return Promise.resolve(2);
  },
}));
vi.mock('../../background/page/blocking/blocked.ts', () => ({
  BlockedPages: class {
    attach() {}
  },
}));

// What the browsers have and Node 20 lacks.
vi.stubGlobal('location', {origin: 'own://own'});
Map.groupBy ??= (items, keyOf) =>
  [...items].reduce((all, item) => all.set(keyOf(item, 0), [...(all.get(keyOf(item, 0)) ?? []), item]), new Map());
ArrayBuffer.prototype.transfer ??= function (this: ArrayBuffer, length?: number) {
  return structuredClone(this, {transfer: [this]}).slice(0, length);
};
vi.stubGlobal('navigator', {locks: {request: (...args) => Promise.resolve(args.at(-1)())}});
Promise.withResolvers ??= () => {
  const settlers = {};
  return {promise: new Promise((resolve, reject) => Object.assign(settlers, {resolve, reject})), ...settlers} as never;
};

const services = createServices();

export const METHODS = {
  page: import.meta.glob<{method: string}>('../../background/requests/**/*.ts', {eager: true, import: 'request'}),
  own: import.meta.glob<{method: string}>('../../background/own/requests/**/*.ts', {eager: true, import: 'request'}),
};

export const ORIGIN = 'https://example.com';
const SIDES = {
  page: {
    serve: servePage,
    name: PAGE_PORTS.plain,
    sender: {origin: ORIGIN, frameId: 0, tab: {id: 1, incognito: false}},
  },
  own: {serve: serveOwnPage, name: '', sender: {id: 'own', url: 'own://own/options/index.html'}},
};

/** The first answer to a message, after which the port ends. */
export async function send(side: keyof typeof SIDES, message: unknown) {
  const {serve, ...identity} = SIDES[side];
  const {promise, resolve} = Promise.withResolvers<{type: string; value?; update?; error?}>();
  const port = {...fake.port(resolve), ...identity};
  serve(port as never, services);
  port.onMessage.fire(message);
  return promise.finally(() => port.onDisconnect.fire());
}

export async function call(side: keyof typeof SIDES, method: string, params: unknown) {
  const {value, update, error} = await send(side, {type: 'call', method, params});
  if (error) throw Object.assign(new Error(), error);
  return value ?? update;
}
