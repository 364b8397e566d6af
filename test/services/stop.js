export default async function stop() {
  for (const service of globalThis.services) await service.remove();
}
