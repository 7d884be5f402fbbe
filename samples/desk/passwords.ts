import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';

/** Each try takes 32 MiB and a noticeable time, on a thread of its own. */
const COST = { N: 2 ** 15, r: 8, p: 3, maxmem: 2 ** 26 };

const derive = (password: string, salt: string): Promise<Buffer> =>
  new Promise((resolve, reject) => {
    scrypt(password.normalize(), salt, 32, COST, (error, key) => (error ? reject(error) : resolve(key)));
  });

export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(16).toString('hex');
  return `${salt}:${(await derive(password, salt)).toString('hex')}`;
}

/** With no hash it takes as long, so the time does not tell which names exist. */
export async function checkPassword(password: string, hash = ''): Promise<boolean> {
  const [salt = '', key] = hash.split(':');
  const derived = await derive(password, salt);
  return key !== undefined && timingSafeEqual(derived, Buffer.from(key, 'hex'));
}
