import { t } from '../language/messages';
import { datastreamUrl, linkTarget } from '../site';

export function DownloadLink({ pid, className }: { pid: string; className?: string }) {
  return (
    <a className={className} href={`${datastreamUrl(pid, 'OCTETS')}?download`} target={linkTarget}>
      {t('viewer.download')}
    </a>
  );
}
