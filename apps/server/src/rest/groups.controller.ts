import { Body, Controller, Delete, Get, Param, Patch, Post, Put, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Account, groupNameSchema, mapPage, plainText } from '@scrinium/model';
import { Groups, type GroupView } from '@scrinium/repository';
import { z } from 'zod';
import { Who } from '../http/access.guard.js';
import { Operation } from './operation.js';
import { type PageQuery, pageQuery, pageSchema } from './schemas.js';

const changeSchema = z.strictObject({
  label: plainText(256).optional(),
  members: z.array(z.string()).optional(),
});
const createSchema = changeSchema.extend({
  name: groupNameSchema.describe('What rights call it.'),
});

const groupSchema = z
  .object({
    name: z.string(),
    label: z.string(),
    created: z.string(),
    members: z.array(z.string()).optional().describe('Shown to admins.'),
  })
  .meta({ id: 'Group' });

function groupJson({ group: { name, label, created }, members }: GroupView): z.infer<typeof groupSchema> {
  return { name, label, created, members };
}

@ApiTags('Groups')
@Controller('api/v1/groups')
export class GroupsController {
  constructor(private readonly groups: Groups) {}

  @Get()
  @Operation({
    summary: 'List the groups',
    access: 'signed-in',
    returns: pageSchema(groupSchema),
  })
  async list(@Who() caller: Account, @Query({ schema: pageQuery }) query: PageQuery) {
    return mapPage(await this.groups.list(caller, query), groupJson);
  }

  @Post()
  @Operation({
    summary: 'Make a group (admins)',
    access: 'signed-in',
    status: 201,
    repeatable: true,
    returns: groupSchema,
    takesJson: true,
  })
  async create(@Who() caller: Account, @Body({ schema: createSchema }) body: z.infer<typeof createSchema>) {
    return groupJson(await this.groups.create(caller, body.name, body.label ?? '', body.members ?? []));
  }

  @Get(':name')
  @Operation({
    summary: 'Read a group',
    access: 'signed-in',
    returns: groupSchema,
  })
  async read(@Who() caller: Account, @Param('name') name: string) {
    return groupJson(await this.groups.read(caller, name));
  }

  @Patch(':name')
  @Operation({
    summary: 'Change the label or replace the members (admins)',
    access: 'signed-in',
    returns: groupSchema,
    takesJson: true,
  })
  async change(
    @Who() caller: Account,
    @Param('name') name: string,
    @Body({ schema: changeSchema })
    { label, members }: z.infer<typeof changeSchema>,
  ) {
    return groupJson(
      await this.groups.change(caller, name, {
        label,
        members: (present) => members ?? present,
      }),
    );
  }

  @Delete(':name')
  @Operation({
    summary: 'Delete a group (admins); its name stays taken',
    access: 'signed-in',
  })
  async delete(@Who() caller: Account, @Param('name') name: string): Promise<void> {
    await this.groups.change(caller, name, { deleted: true });
  }

  @Put(':name/members/:username')
  @Operation({ summary: 'Add a member (admins)', access: 'signed-in' })
  async addMember(
    @Who() caller: Account,
    @Param('name') name: string,
    @Param('username') username: string,
  ): Promise<void> {
    await this.groups.change(caller, name, {
      members: (present) => [...present, username],
    });
  }

  @Delete(':name/members/:username')
  @Operation({ summary: 'Remove a member (admins)', access: 'signed-in' })
  async removeMember(
    @Who() caller: Account,
    @Param('name') name: string,
    @Param('username') username: string,
  ): Promise<void> {
    await this.groups.change(caller, name, {
      members: (present) => present.filter((member) => member !== username),
    });
  }
}
