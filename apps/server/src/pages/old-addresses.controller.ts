import { Controller, Req, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { ScriniumError } from '@scrinium/model';
import { Links, OldAddresses } from '@scrinium/repository';
import { redirect, type Request, type Response } from '../http/exchange.js';
import { Route } from '../http/route.js';

const DSPACE_PATHS = ['', 'xmlui/', 'jspui/'].flatMap((root) =>
  ['handle', 'bitstream', 'html'].map((name) => `${root}${name}/*rest`),
);

/** The addresses that imported objects had in Islandora and DSpace. */
@ApiExcludeController()
@Controller()
export class OldAddressesController {
  constructor(
    private readonly addresses: OldAddresses,
    private readonly links: Links,
  ) {}

  @Route('GET', ['islandora/object/*rest', ...DSPACE_PATHS], 'anyone')
  async follow(@Req() request: Request, @Res() response: Response): Promise<void> {
    const target = await this.addresses.resolve(request.caller, request.originalUrl);
    if (!target) throw new ScriniumError('not-found', 'There is nothing at this address.');
    const { pid, datastream, download } = target;
    const url = datastream === undefined ? this.links.landing(pid) : this.links.datastream(pid, datastream);
    redirect(response, 301, url, download ? 'download=true' : '');
  }
}
