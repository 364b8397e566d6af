/** The server's snippet is HTML. Only its text and its marks are taken. */
export function Snippet({ html }: { html: string }) {
  const nodes = [...new DOMParser().parseFromString(html, 'text/html').body.childNodes];
  return nodes.map((node, at) =>
    node.nodeName === 'MARK' ? <mark key={at}>{node.textContent}</mark> : node.textContent,
  );
}
