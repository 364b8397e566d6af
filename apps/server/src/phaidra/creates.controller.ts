import { Controller, Param, Req } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { splitCompoundRecord } from '@scrinium/metadata';
import type { Account } from '@scrinium/model';
import { type Deposit, type DepositedFile, Deposits, Settings } from '@scrinium/repository';
import { z } from 'zod';
import { Who } from '../http/access.guard.js';
import type { Request } from '../http/exchange.js';
import { invalidRequest, Route } from '../http/route.js';
import { OK } from './envelope.js';
import {
  byPosition,
  datastreamsIn,
  membersOrderSchema,
  membersSchema,
  triplesIn,
} from './metadata-request.js';
import { type RequestValues, PhaidraRequests } from './phaidra-request.js';

const MODELS: Record<string, string> = {
  picture: 'Picture',
  document: 'PDFDocument',
  video: 'Video',
  audio: 'Audio',
  unknown: 'Asset',
  page: 'Page',
  resource: 'Resource',
  collection: 'Collection',
  container: 'Container',
};
const RECORDS = ['json-ld', 'json-ld-private', 'uwmetadata', 'mods'];

@ApiExcludeController()
@Controller('api')
export class PhaidraCreatesController {
  constructor(
    private readonly requests: PhaidraRequests,
    private readonly deposits: Deposits,
    private readonly settings: Settings,
  ) {}

  @Route('POST', ['object/create', 'object/create/:model'], 'signed-in')
  async createEmpty(@Who() caller: Account, @Param('model') model: string | undefined) {
    return this.answer(caller, { files: [], checksums: [], model, state: 'Inactive' });
  }

  @Route('POST', Object.keys(MODELS).map((kind) => `${kind}/create`), 'signed-in')
  async create(@Who() caller: Account, @Req() request: Request) {
    const model = MODELS[request.path.split('/')[2] ?? ''] ?? '';
    return this.requests.read(request, async (given) => {
      const metadata = await given.metadata();
      const value = <T>(key: string, schema: z.ZodType<T>) => {
        const bytes = metadata.get(key);
        return bytes && given.parse(bytes, key, schema);
      };
      if (model !== 'Collection' && !RECORDS.some((key) => metadata.has(key)))
        throw invalidRequest('No bibliographical metadata provided');
      const link = model === 'Resource' ? value('resourcelink', z.string()) : undefined;
      if (model === 'Resource' && !link) throw invalidRequest('No resource link provided');
      const file = given.file('file');
      const checksum = await given.checksum();
      if (!file && !['Resource', 'Collection', 'Container'].includes(model))
        throw invalidRequest('No file sent');

      const record = metadata.get('json-ld');
      metadata.delete('json-ld');
      const datastreams = await datastreamsIn(metadata, given);
      const order = byPosition(value('membersorder', membersOrderSchema) ?? []).map(({ member }) => member);
      const members = model === 'Container' && record ? this.memberFiles(record, order, given) : [];
      // In a compound deposit the rights are each member's, so that one can be opened by itself later.
      const isForMembers = ({ id }: DepositedFile) => id === 'RIGHTS' && members.length > 0;
      const listed = model === 'Collection' ? value('members', membersSchema) : undefined;
      return this.answer(caller, {
        model,
        metadata: record,
        title:
          (record ?? file ?? link) || ['uwmetadata', 'mods'].some((key) => metadata.has(key))
            ? undefined
            : model,
        files: [
          ...(file ? [{ ...file, id: 'OCTETS' }] : []),
          ...members,
          ...datastreams.filter((one) => !isForMembers(one)),
        ],
        memberFiles: datastreams.filter(isForMembers),
        checksums: checksum ? [`${checksum.algorithm}:${checksum.hex}`] : [],
        link,
        members: listed && byPosition(listed).map(({ pid }) => pid),
        triples: triplesIn(metadata, given),
        owner: value('ownerid', z.string()) || undefined,
      });
    });
  }

  private memberFiles(record: Buffer, order: string[], given: RequestValues): DepositedFile[] {
    const keys = [...(splitCompoundRecord(record, this.settings.limits)?.members.keys() ?? [])];
    return [...new Set([...order.filter((key) => keys.includes(key)), ...keys])].map((id) => {
      const part = given.file(id);
      if (!part) throw invalidRequest(`Missing container member file [${id}]`);
      return { ...part, id };
    });
  }

  private async answer(caller: Account, deposit: Deposit) {
    return { ...OK, pid: (await this.deposits.create(caller, deposit)).object.record.pid };
  }
}
