import path from 'node:path';

/** A path under dist/, seen from the built dist/demo/main.js. */
export function builtPath(name: string): string {
  return path.join(import.meta.dirname, '..', name);
}
