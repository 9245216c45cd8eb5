// Run from the top of the checkout, as .ci/browser does.
import js from '@eslint/js';
import globals from 'globals';

export default [
  js.configs.recommended,
  { rules: { 'curly': 'error', 'eqeqeq': 'error', 'prefer-const': 'error' } },
  {
    // The page's scripts are joined into one. ESLint sees them singly, so the type check finds undefined names.
    files: ['src/**/*.js'],
    languageOptions: { sourceType: 'script', globals: globals.browser },
    rules: { 'no-undef': 'off', 'no-unused-vars': ['error', { vars: 'local' }] },
  },
  { files: ['tests/**/*.js'], languageOptions: { globals: globals.node } },
];
