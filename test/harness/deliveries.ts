import { zipOf } from './bags.js';
import { file, form } from './client.js';

/** An ALTO page of 1000 by 1000 units, with these words in one line. */
export const alto = (...words) =>
  `<?xml version="1.0" encoding="UTF-8"?>
<alto xmlns="http://www.loc.gov/standards/alto/ns-v4#"><Layout><Page WIDTH="1000" HEIGHT="1000"><PrintSpace><TextBlock><TextLine>
${words.map((word, at) => `<String CONTENT="${word}" HPOS="${100 + 200 * at}" VPOS="100" WIDTH="150" HEIGHT="50"/>`).join('<SP/>')}
</TextLine></TextBlock></PrintSpace></Page></Layout></alto>`;

/** Each page has its files' `hrefs`, or the attributes of their `file` elements, and its own `attributes`. */
export function mets(
  pages,
  { mods = '<titleInfo><title>The mill book</title></titleInfo>', more = '' } = {},
) {
  const files = pages.flatMap(({ hrefs }, page) =>
    hrefs.map((given, at) => {
      const [href, attributes = ''] = [given].flat();
      return `<file ID="f${page}-${at}" ${attributes}><FLocat LOCTYPE="URL" xlink:href="${href}"/></file>`;
    }),
  );
  const divs = pages.map(
    ({ hrefs, attributes = '' }, page) =>
      `<div ID="p${page + 1}" TYPE="page" ${attributes}>${hrefs.map((_, at) => `<fptr FILEID="f${page}-${at}"/>`).join('')}</div>`,
  );
  return `<?xml version="1.0" encoding="UTF-8"?>
<mets xmlns="http://www.loc.gov/METS/" xmlns:xlink="http://www.w3.org/1999/xlink">
<dmdSec ID="dmd"><mdWrap MDTYPE="MODS"><xmlData><mods xmlns="http://www.loc.gov/mods/v3">${mods}</mods></xmlData></mdWrap></dmdSec>
<fileSec><fileGrp USE="ALL">${files.join('\n')}</fileGrp></fileSec>
<structMap TYPE="PHYSICAL"><div ID="all" TYPE="physSequence">${divs.join('\n')}</div></structMap>
${more}</mets>`;
}

/** Sends files as `delivery.zip`, in a folder of that name. */
export const deliver = async (client, files, fields = {}, headers = {}) =>
  client.post(
    'deliveries',
    form({ file: file(await zipOf(files, 'delivery/'), 'delivery.zip'), ...fields }),
    {
      Prefer: 'wait=300',
      ...headers,
    },
  );

export const findingsOf = ({ findings }) =>
  findings.map(
    ({ kind, refuses, path, between }) => `${refuses ? '!' : ''}${kind} ${path ?? between.join(' ')}`,
  );
