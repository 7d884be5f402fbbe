import { makeApp } from './app.ts';

const app = makeApp({ dev: process.argv.includes('--dev') });
console.log(`${await app.listen(Number(process.env.PORT ?? 3000), process.env.HOST)}`);
