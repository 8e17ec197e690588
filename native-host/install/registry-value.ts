import koffi from 'koffi';

const HIVES: Record<string, number> = {HKCU: 0x80000001 | 0, HKLM: 0x80000002 | 0};
const RRF_RT_REG_SZ = 2;
const MAX_BYTES = 65536;

/** The default value of a key such as `HKCU\Software\…`. reg.exe would print it in a code page that loses letters. */
export function readRegistryValue(key: string): string | undefined {
  const [hive = '', ...path] = key.split('\\');
  const getValue = koffi
    .load('advapi32.dll')
    .func('long __stdcall RegGetValueW(intptr_t, str16, str16, uint32_t, void *, void *, _Inout_ uint32_t *)');
  const data = Buffer.alloc(MAX_BYTES);
  if (getValue(HIVES[hive], path.join('\\'), null, RRF_RT_REG_SZ, null, data, [MAX_BYTES]) !== 0) return undefined;
  return data.toString('utf16le').split('\0', 1)[0];
}
