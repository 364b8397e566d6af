export { type Clip, CLIP_TYPES } from './av/convert.js';
export * from './av/locate.js';
export * from './facts.js';
export * from './identify.js';
export * from './media.js';
export type { Icon } from './pictures/icon.js';
export * from './pictures/pyramid.js';
export * from './text/slice.js';
export { isLastingFailure, undecodable } from './undecodable.js';
