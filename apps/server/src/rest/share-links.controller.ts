import { Body, Controller, Delete, Get, Param, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Account, mapPage, momentSchema, plainText, type ShareLink, slicePage } from '@scrinium/model';
import { type IssuedLink, ShareLinks } from '@scrinium/repository';
import { z } from 'zod';
import { Who } from '../http/access.guard.js';
import { Operation } from './operation.js';
import { pageQuery, type PageQuery, pageSchema } from './schemas.js';

const createSchema = z.strictObject({
  label: plainText(256).default('').describe('Whom it is for, as a reminder.'),
  expires: momentSchema.nullish().describe('By default, never.'),
});
const linkSchema = z
  .object({
    id: z.string(),
    label: z.string(),
    created: z.string(),
    createdBy: z.string(),
    expires: z.string().nullable(),
  })
  .meta({ id: 'ShareLink' });
const listedSchema = linkSchema.extend({
  live: z.boolean().describe('False while its maker may not share the object.'),
});
export const issuedLinkSchema = linkSchema
  .extend({ token: z.string().describe('It is shown only now.'), url: z.string() })
  .meta({ id: 'IssuedShareLink' });

function linkJson({ id, label, created, createdBy, expires }: ShareLink): z.infer<typeof linkSchema> {
  return { id, label, created, createdBy, expires };
}

export const issuedLinkJson = ({ link, token, url }: IssuedLink): z.infer<typeof issuedLinkSchema> => ({
  ...linkJson(link),
  token,
  url,
});

@ApiTags('Teams')
@Controller('api/v1/objects/:pid/links')
export class ShareLinksController {
  constructor(private readonly links: ShareLinks) {}

  @Get()
  @Operation({
    summary: "List an object's share links, the latest first",
    access: 'signed-in',
    returns: pageSchema(listedSchema),
  })
  async list(
    @Who() caller: Account,
    @Param('pid') pid: string,
    @Query({ schema: pageQuery }) query: PageQuery,
  ) {
    return mapPage(slicePage(await this.links.list(caller, pid), query), (link) => ({
      ...linkJson(link),
      live: link.isLive,
    }));
  }

  @Post()
  @Operation({
    summary: 'Make a share link',
    access: 'signed-in',
    status: 201,
    repeatable: true,
    returns: issuedLinkSchema,
    takesJson: true,
  })
  async create(
    @Who() caller: Account,
    @Param('pid') pid: string,
    @Body({ schema: createSchema }) { label, expires }: z.infer<typeof createSchema>,
  ) {
    return issuedLinkJson(await this.links.create(caller, pid, { label, expires: expires ?? undefined }));
  }

  @Delete(':id')
  @Operation({ summary: 'Revoke a share link', access: 'signed-in' })
  async revoke(@Who() caller: Account, @Param('pid') pid: string, @Param('id') id: string): Promise<void> {
    await this.links.revoke(caller, pid, id);
  }
}
