export { createEntityReference, entitiesOf, internalSubsetOf, notationsOf } from './declared.ts';
export { parseXml, parseXmlContent, parseXmlFragment } from './parse.ts';
export { XmlWriter } from './writer.ts';
