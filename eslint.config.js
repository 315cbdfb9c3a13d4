import js from '@eslint/js';
import globals from 'globals';

export default [
  { ignores: ['**/bin/', '**/obj/', 'artifacts/'] },
  js.configs.recommended,
  { rules: { eqeqeq: 'error', 'no-var': 'error', 'prefer-const': 'error', 'no-eval': 'error', 'no-implied-eval': 'error' } },
  { files: ['src/**/*.mjs'], languageOptions: { globals: globals.nodeBuiltin } },
  { files: ['src/ServerlessIndex.Web/Console/**/*.js'], languageOptions: { globals: { ...globals.browser, uPlot: 'readonly' } } },
];
