import type { EventType } from '@scrinium/model';
import { Column, Entity, Index, PrimaryColumn } from 'typeorm';

@Entity('password')
export class PasswordRow {
  @PrimaryColumn('text') username!: string;
  @Column('text') hash!: string;
}

/** An API token or a session. Only a hash of its secret is kept. */
@Entity('token')
@Index('token_user', ['username', 'kind'])
export class TokenRow {
  @PrimaryColumn('text') hash!: string;
  @Column('text') id!: string;
  @Column('text') kind!: 'api' | 'session';
  @Column('text') username!: string;
  @Column('text') name!: string;
  @Column('text') created!: string;
  @Column('text', { nullable: true }) expires!: string | null;
}

@Entity('webhook')
export class WebhookRow {
  @PrimaryColumn('text') id!: string;
  @Column('text') url!: string;
  @Column('text') secret!: string;
  /** Empty for all. */
  @Column('simple-json') types!: EventType[];
  @Column('boolean') paused!: boolean;
  @Column('text') created!: string;
  @Column('text') createdBy!: string;
  /** The number of the last event that it has had. */
  @Column('bigint') delivered!: number;
  /** Of the attempts since the last success. */
  @Column('integer') failures!: number;
  @Column('text', { nullable: true }) lastError!: string | null;
}
