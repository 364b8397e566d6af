// The photographs as an old Fedora 3 repository would export them.
const MODEL = 'info:fedora/fedora-system:def/model#';

const datastream = (id, group, type, content) =>
  `<datastream ID="${id}" STATE="A" CONTROL_GROUP="${group}">
  <datastreamVersion ID="${id}.0" MIMETYPE="${type}" CREATED="2012-01-01T00:00:00.000Z">${content}</datastreamVersion></datastream>`;

const dublinCore = (title) =>
  `<xmlContent><dc xmlns="http://www.openarchives.org/OAI/2.0/oai_dc/"><title xmlns="http://purl.org/dc/elements/1.1/">${title}</title></dc></xmlContent>`;

/** FOXML files, by name. */
export const fedoraExport = (photos) =>
  Object.fromEntries(
    photos.map(({ title, bytes }, at) => [
      `photo_${at + 1}.xml`,
      `<digitalObject VERSION="1.1" PID="photo:${at + 1}" xmlns="info:fedora/fedora-system:def/foxml#">
      <objectProperties><property NAME="${MODEL}state" VALUE="Active"/><property NAME="${MODEL}label" VALUE="${title}"/></objectProperties>
      ${datastream('DC', 'X', 'text/xml', dublinCore(title))}
      ${datastream('OBJ', 'M', 'image/jpeg', `<binaryContent>${bytes.toString('base64')}</binaryContent>`)}</digitalObject>`,
    ]),
  );
