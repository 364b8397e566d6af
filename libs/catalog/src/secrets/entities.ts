import type { DepositForm, EventType, Token, Webhook } from '@scrinium/model';
import { Column, Entity, Index, PrimaryColumn } from 'typeorm';

@Entity('password')
export class PasswordRow {
  @PrimaryColumn('text') username!: string;
  @Column('text') hash!: string;
}

@Entity('token')
@Index('token_user', ['username', 'kind'])
export class TokenRow implements Token {
  @PrimaryColumn('text') hash!: string;
  @Column('text') id!: string;
  @Column('text') kind!: 'api' | 'session';
  @Column('text') username!: string;
  @Column('text') name!: string;
  @Column('text') created!: string;
  @Column('text', { nullable: true }) expires!: string | null;
}

@Entity('webhook')
export class WebhookRow implements Webhook {
  @PrimaryColumn('text') id!: string;
  @Column('text') url!: string;
  @Column('text') secret!: string;
  @Column('simple-json') types!: EventType[];
  @Column('boolean') paused!: boolean;
  @Column('text') created!: string;
  @Column('text') createdBy!: string;
  @Column('bigint') delivered!: number;
  @Column('integer') failures!: number;
  @Column('text', { nullable: true }) lastError!: string | null;
}

@Entity('deposit_form')
export class DepositFormRow implements DepositForm {
  @PrimaryColumn('text') owner!: string;
  @PrimaryColumn('text') id!: string;
  @Column('text') title!: string;
  @Column('integer') files!: number;
  @Column('boolean') finished!: boolean;
  @Column('integer') revision!: number;
  @Column('text') modified!: string;
  @Column('text') values!: string;
}
