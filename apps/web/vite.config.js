import { fileURLToPath } from 'node:url';

export default {
  // The server sets <base>, so the application works below any path.
  base: './',
  logLevel: 'warn',
  resolve: {
    alias: { '@scrinium/model': fileURLToPath(new URL('../../libs/model/src/browser.ts', import.meta.url)) },
  },
  build: {
    outDir: '../../dist/web',
    emptyOutDir: true,
    rolldownOptions: {
      // So that a visitor loads neither zod nor the model's schemas.
      treeshake: {
        manualPureFunctions: ['z'],
        moduleSideEffects: [{ test: /libs[\\/]model[\\/]src/, sideEffects: false }],
      },
      // "use client" means nothing without server rendering.
      onwarn: (warning, warn) => warning.code === 'MODULE_LEVEL_DIRECTIVE' || warn(warning),
    },
    assetsInlineLimit: 0,
    license: { fileName: 'licences.md' },
  },
};
