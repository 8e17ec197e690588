import path from 'node:path';
import js from '@eslint/js';
import {defineConfig, globalIgnores} from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import {layoutRule} from './scripts/lint/layout-rule.js';

const ROOT = path.resolve(import.meta.dirname);

/** What each place may import besides itself and libraries. The first row that matches a file holds. */
const LAYOUT = [
  {place: 'core/', values: [], forbids: ['node', 'extension-api']},
  {
    place: 'content/',
    values: ['core/errors.ts', 'core/algorithms/', 'core/messages/channel.ts'],
    types: ['core/'],
    forbids: ['node'],
  },
  {place: 'background/', values: ['core/'], forbids: ['node']},
  {place: 'extension/', values: ['core/'], forbids: ['node']},
  {place: 'native-host/cli/', values: ['native-host/', 'core/', 'sdk/', 'package.json'], forbids: ['network']},
  {place: 'native-host/', values: ['core/', 'package.json'], forbids: ['network']},
  {place: 'sdk/', values: ['core/']},
  {place: 'demo/', values: ['sdk/']},
];

const PLATFORM_GLOBALS = ['window', 'document', 'process', 'Buffer', 'chrome', 'browser'];
const NETWORK_GLOBALS = ['fetch', 'WebSocket', 'WebTransport', 'XMLHttpRequest', 'EventSource', 'RTCPeerConnection'];
const MARKUP_SINK = '/^(innerHTML|outerHTML|insertAdjacentHTML|dangerouslySetInnerHTML)$/';

function refuseGlobals(names, message) {
  return {
    'no-restricted-globals': ['error', {globals: names.map((name) => ({name, message})), checkGlobalObject: true}],
  };
}

export default defineConfig(
  globalIgnores(['dist', '.cache', 'release', 'test-results']),
  js.configs.recommended,
  {
    plugins: {cardsign: {rules: {layout: layoutRule}}},
    rules: {
      'cardsign/layout': ['error', {root: ROOT, layout: LAYOUT}],
      'no-restricted-syntax': [
        'error',
        {
          selector: `:matches(Identifier, JSXIdentifier)[name=${MARKUP_SINK}], Literal[value=${MARKUP_SINK}]`,
          message: 'Text from a page or a certificate stays text: build nodes, never markup.',
        },
      ],
    },
  },
  {
    files: ['**/*.{ts,tsx}'],
    ignores: ['tests/**', '*.config.ts'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: {parserOptions: {projectService: true, tsconfigRootDir: ROOT}},
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', {allowExpressions: true}],
      '@typescript-eslint/no-confusing-void-expression': ['error', {ignoreArrowShorthand: true}],
      '@typescript-eslint/restrict-template-expressions': ['error', {allowNumber: true}],
    },
  },
  {files: ['tests/**/*.{ts,tsx}', '*.config.ts'], extends: [tseslint.configs.recommended]},
  {files: ['**/*.js'], ignores: ['demo/site/**'], languageOptions: {globals: globals.node}},
  {files: ['extension/**', 'demo/site/**/*.js', 'tests/**/*.js'], languageOptions: {globals: globals.browser}},
  {files: ['demo/site/pages/netscape.js'], languageOptions: {sourceType: 'script'}},
  {files: ['core/**'], rules: refuseGlobals([...PLATFORM_GLOBALS, ...NETWORK_GLOBALS], 'core/ is pure logic.')},
  {
    files: ['native-host/**', 'background/**', 'extension/**'],
    rules: refuseGlobals(NETWORK_GLOBALS, 'The extension and the host make no network request.'),
  },
);
