import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import { builtinModules } from 'node:module';
import typescript from 'typescript-eslint';

/** The folders of src/, from the bottom up. A folder may import only from the ranks below its own. */
const LAYERS = [
  ['base'],
  ['math'],
  ['kernels'],
  ['algebra'],
  ['sojourn'],
  ['records'],
  ['chain'],
  ['lattice'],
  ['reliability'],
  ['fit'],
  ['formats'],
  ['plot'],
  ['report'],
  ['cli', 'page'],
];

/** Folders that stand apart from some of those below them. */
const KEPT_FROM = {
  records: ['kernels', 'algebra', 'sojourn'],
  chain: ['records'],
  lattice: ['records'],
  reliability: ['records'],
};

const NODE_BUILT_INS = {
  regex: `^(node:.*|${builtinModules.join('|')})$`,
  message: 'The library runs in browsers too: only src/cli may import from Node.',
};

function layerRules(layer, rank) {
  const forbidden = [...LAYERS.slice(rank).flat(), ...(KEPT_FROM[layer] ?? [])].filter(
    (name) => name !== layer,
  );
  const upwards = {
    regex: `^(\\.\\./)+(${forbidden.join('|')})/`,
    message: `Imports go one way: ${LAYERS.map((names) => names.join(', ')).join(' → ')}.`,
  };
  return {
    files: [`src/${layer}/**`],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: layer === 'cli' ? [upwards] : [NODE_BUILT_INS, upwards] },
      ],
    },
  };
}

export default defineConfig(
  globalIgnores(['**/build/', '**/dist/', 'coverage/']),
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    linterOptions: { reportUnusedDisableDirectives: 'error' },
    rules: {
      eqeqeq: ['error', 'always', { null: 'ignore' }],
      'no-var': 'error',
      'prefer-const': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['src/**/*.ts', 'assembly/**/*.ts'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    // AssemblyScript has no coercing comparison: there, == is the usual spelling of ===.
    files: ['assembly/**/*.ts'],
    rules: { eqeqeq: 'off' },
  },
  {
    files: ['**/*.cjs'],
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  LAYERS.flatMap((layers, rank) => layers.map((layer) => layerRules(layer, rank))),
);
