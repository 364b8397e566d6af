export default {
  // The server sets <base>, so the application works below any path.
  base: './',
  logLevel: 'warn',
  build: {
    outDir: '../../dist/web',
    emptyOutDir: true,
    // "use client" means nothing without server rendering.
    rolldownOptions: {
      onwarn: (warning, warn) => warning.code === 'MODULE_LEVEL_DIRECTIVE' || warn(warning),
    },
    assetsInlineLimit: 0,
    license: { fileName: 'licences.md' },
  },
};
