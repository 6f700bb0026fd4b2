import { defineConfig } from 'vite';

export default defineConfig({
  // Relative addresses let the built folder be served from any path.
  base: './',
  build: { outDir: '../../build/playground', emptyOutDir: true },
  preview: { host: '127.0.0.1' },
});
