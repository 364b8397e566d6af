import type { DescriptiveRecord } from '../record.js';
import type { XmlElement } from '../xml.js';

/** Each path costs one reading of the record. */
const MAX_PATHS = 200;

function* pathsIn({ children }: XmlElement, above: string[] = []): Generator<string> {
  for (const child of children) {
    const path = [...above, child.name];
    if (child.children.length > 0) yield* pathsIn(child, path);
    else if (child.text.trim() !== '') yield path.join('/');
  }
}

function withOtherText(element: XmlElement, [name, ...rest]: string[]): XmlElement {
  if (name === undefined) return { ...element, text: `${element.text} other` };
  const children = element.children.map((one) => (one.name === name ? withOtherText(one, rest) : one));
  return { ...element, children };
}

/** The paths of the elements that a crosswalk passes over: those whose text can change without changing its result. */
export function unreadElements(
  root: XmlElement,
  crosswalk: (root: XmlElement) => DescriptiveRecord,
): string[] {
  const result = JSON.stringify(crosswalk(root));
  return [...new Set(pathsIn(root))]
    .slice(0, MAX_PATHS)
    .filter((path) => JSON.stringify(crosswalk(withOtherText(root, path.split('/')))) === result);
}
