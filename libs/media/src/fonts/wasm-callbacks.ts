/** A function that WebAssembly calls with 32-bit integers. */
export type Callback = (...values: number[]) => number;

/** Node has WebAssembly, but its types come only with those of the DOM. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Record<string, unknown> };
};

export interface FunctionTable {
  set(index: number, value: unknown): void;
}

const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const SECTIONS = { type: 1, import: 2, export: 7 };
const FUNCTION_TYPE = 0x60;
const I32 = 0x7f;

const withLength = (bytes: number[]): number[] => [bytes.length, ...bytes];

/**
 * Makes a C function pointer call `callback`. A table takes only WebAssembly's own functions, so the callback goes
 * through a module that does nothing but import it and export it again.
 */
export function setCallback(
  table: FunctionTable,
  pointer: number,
  parameterCount: number,
  callback: Callback,
): void {
  const name = withLength([...Buffer.from('f')]);
  const sectionOf = (id: number, entry: number[]) => [id, ...withLength([1, ...entry])];
  const parameters = withLength(Array<number>(parameterCount).fill(I32));
  const module = new WebAssembly.Module(
    Uint8Array.from([
      ...HEADER,
      ...sectionOf(SECTIONS.type, [FUNCTION_TYPE, ...parameters, ...withLength([I32])]),
      ...sectionOf(SECTIONS.import, [...name, ...name, 0, 0]),
      ...sectionOf(SECTIONS.export, [...name, 0, 0]),
    ]),
  );
  table.set(pointer, new WebAssembly.Instance(module, { f: { f: callback } }).exports.f);
}
