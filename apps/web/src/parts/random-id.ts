/** Not `randomUUID`, which a page without HTTPS lacks. */
export const randomId = (): string =>
  Array.from(crypto.getRandomValues(new Uint32Array(3)), (part) => part.toString(36).padStart(7, '0')).join(
    '',
  );
