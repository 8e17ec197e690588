/** Documents, which a program opens. Another ending might run when it is opened, and the page chose it. */
const DOCUMENT_ENDING = /\.(docx|xlsx|pptx|od[tspg]|zip|7z|gz|tar|tiff?|gif|webp|heic|mp[34]|wav|dwg|dxf|asice|bin)$/i;
const LONGEST_NAME = 100;

/** The page's name for a file, made safe to save under. */
export function copyName(unverifiedName = ''): string {
  const plain = unverifiedName.replace(/[^\p{L}\p{N} ._()-]|\p{Default_Ignorable_Code_Point}/gu, '_');
  const name =
    Array.from(plain)
      .slice(-LONGEST_NAME)
      .join('')
      .replace(/^[. ]+/, '') || 'document';
  return DOCUMENT_ENDING.test(name) ? name : `${name}.bin`;
}
