import { StreamSlots } from './stream-slots.js';

const repeat = (count, work) => Array.from({ length: count }, (_, at) => work(at));

test('an account is capped from whichever address, until it gives a slot back', () => {
  const slots = new StreamSlots();
  const ada = { username: 'ada' };
  const [release] = repeat(16, (at) => slots.take(ada, `address ${at}`));
  expect(() => slots.take(ada, 'another')).toThrow('the account ada is 16');
  release();
  slots.take(ada, 'another');
  expect(() => slots.take(ada, 'another')).toThrow('the account ada is 16');
});

test('visitors from many addresses leave room for accounts', () => {
  const slots = new StreamSlots();
  repeat(400, (at) => slots.take(undefined, `address ${at}`));
  expect(() => slots.take(undefined, 'another')).toThrow('all visitors together is 400');
  repeat(100, (at) => slots.take({ username: `user${at}` }, 'another'));
  expect(() => slots.take({ username: 'ada' }, 'another')).toThrow('this server is 500');
});
