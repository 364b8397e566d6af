export * from './icon.js';
export * from './identify.js';
export * from './image.js';
