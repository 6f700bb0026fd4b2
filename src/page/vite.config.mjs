/* eslint no-restricted-imports: off -- this file runs in Node, to build the page */
import { createHash } from 'node:crypto';
import { defineConfig } from 'vite';
import { binaries, licenceText } from '../../rollup.config.mjs';

/** The modules of the page and of its worker, which is bundled apart. */
const bundled = new Set();
const collect = {
  name: 'collect',
  renderChunk: (_code, chunk) => void chunk.moduleIds.forEach((id) => bundled.add(id)),
};

/**
 * Puts the script and the styles inside the HTML, so that it works from disk and can be mailed. The policy then lets
 * that one script run, and nothing be fetched. The figures are data: images.
 */
const oneFile = {
  name: 'one-file',
  enforce: 'post',
  generateBundle(_options, bundle) {
    const { 'index.html': page, ...others } = bundle;
    const files = Object.values(others);
    // Inside a script element these would end it, or change how its end is found. They occur only in strings.
    const script = files
      .map(({ code = '' }) => code)
      .join('')
      .replace(/<(?=\/?script|!--)/gi, '\\x3c');
    const styles = files.map(({ source = '' }) => source).join('');
    const hash = createHash('sha256').update(script).digest('base64');
    const policy = `default-src 'none'; script-src 'sha256-${hash}' 'wasm-unsafe-eval'; worker-src blob:; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'`;
    const head = [
      `<meta http-equiv="Content-Security-Policy" content="${policy}" />`,
      `<style>${styles}</style>`,
      `<script type="module">${script}</script>`,
      `<script type="text/plain" id="licences">\n${licenceText([...bundled]).replaceAll('<', '‹')}</script>`,
    ];
    page.source = page.source
      .replace(/\s*<(script type="module"|link rel="stylesheet")[^>]*>(<\/script>)?/g, '')
      .replace('</head>', () => `${head.join('\n')}\n</head>`);
    for (const name of Object.keys(others)) delete bundle[name];
  },
};

const kernels = () => ({ ...binaries(), enforce: 'pre' });

export default defineConfig(({ mode }) => ({
  plugins: [kernels(), collect, oneFile],
  worker: { plugins: () => [kernels(), collect] },
  build: {
    outDir: mode === 'package' ? '../../dist/page' : '../../build/playground',
    emptyOutDir: true,
    modulePreload: false,
    reportCompressedSize: false,
    chunkSizeWarningLimit: 2000,
  },
  preview: { host: '127.0.0.1' },
}));
