import { Transform } from 'node:stream';

/** Passes bytes on unchanged, showing each chunk to `watch`. What `watch` throws fails the stream. */
export function watching(watch: (chunk: Buffer) => void): Transform {
  return new Transform({
    transform(chunk: Buffer, _encoding, done) {
      try {
        watch(chunk);
      } catch (error) {
        done(error as Error);
        return;
      }
      done(null, chunk);
    },
  });
}
