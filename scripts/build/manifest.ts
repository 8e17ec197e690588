import source from '../../manifest.json';
import {version} from '../../package.json';

type Manifest = Record<string, unknown>;

function without(manifest: Manifest, ...keys: (keyof typeof source)[]): Manifest {
  return Object.fromEntries(Object.entries(manifest).filter(([key]) => !(keys as string[]).includes(key)));
}

/** manifest.json holds the keys of both browsers; each gets those it needs. docs/deployment.md explains the permissions. */
export const MANIFESTS = {
  chrome: {
    ...without(source, 'browser_specific_settings', 'web_accessible_resources'),
    version,
    background: {service_worker: source.background.service_worker},
    permissions: [...source.permissions, 'declarativeNetRequestWithHostAccess'],
  },
  firefox: {
    ...without(source, 'key', 'minimum_chrome_version', 'message_serialization', 'storage', 'host_permissions'),
    version,
    background: {scripts: source.background.scripts},
    permissions: [...source.permissions, 'webRequest', 'webRequestBlocking'],
  },
} satisfies Record<string, Manifest>;
