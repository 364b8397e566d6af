import type { Summary } from './client';

export const isOpenToAll = (object: Summary): boolean => object.public && object.access === 'open';

export const isSubmitted = ({ review }: Summary): boolean => review?.state === 'submitted';

export const isReturned = ({ state, review }: Summary): boolean =>
  state === 'Inactive' && review?.state === 'returned';
