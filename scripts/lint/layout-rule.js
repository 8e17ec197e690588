import {isBuiltin} from 'node:module';
import path from 'node:path';

/** The kinds of library that a row of the layout can forbid. */
const LIBRARY_KINDS = {
  node: {matches: isBuiltin, why: 'it runs outside Node'},
  'extension-api': {matches: (name) => name === 'webextension-polyfill', why: 'it runs outside the extension'},
  network: {
    matches: (name) => /^(node:)?(net|https?|http2|dgram|tls|dns)(\/|$)/.test(name),
    why: 'it makes no network request and opens no socket',
  },
};

function fromRoot(root, file) {
  return path.relative(root, file).replaceAll(path.sep, '/');
}

/** `import {type A}` does not count: under verbatimModuleSyntax it still loads the module. */
function isTypeOnly(node) {
  return node.type === 'TSImportType' || node.importKind === 'type' || node.exportKind === 'type';
}

/** Holds import directions by where a path leads, however many `../` it takes. */
export const layoutRule = {
  meta: {
    type: 'problem',
    schema: [{type: 'object'}],
    messages: {
      direction: '{{place}} may not import {{target}}.',
      library: '{{place}} may not import {{target}}: {{why}}.',
    },
  },
  create(context) {
    const [{root, layout}] = context.options;
    const row = layout.find(({place}) => fromRoot(root, context.filename).startsWith(place));
    if (!row) return {};
    const {place, values, types = [], forbids = []} = row;

    function check(node) {
      const specifier = node.source?.value;
      if (typeof specifier !== 'string') return;
      if (specifier.startsWith('.') || path.isAbsolute(specifier)) {
        const target = fromRoot(root, path.resolve(path.dirname(context.filename), specifier));
        const allowed = [place, ...values, ...(isTypeOnly(node) ? types : [])];
        if (!allowed.some((prefix) => target.startsWith(prefix))) {
          context.report({node, messageId: 'direction', data: {place, target}});
        }
        return;
      }
      const kind = forbids.map((name) => LIBRARY_KINDS[name]).find(({matches}) => matches(specifier));
      if (kind) context.report({node, messageId: 'library', data: {place, target: specifier, why: kind.why}});
    }

    return {'ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration, TSImportType': check};
  },
};
