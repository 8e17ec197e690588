const DATE = /^(?:D:)?(\d{4})(\d\d)?(\d\d)?(\d\d)?(\d\d)?(\d\d)?(?:([+-]\d\d)'?(\d\d)?)?/;

/** ISO 32000-2, 7.9.4. A date without a zone is in UTC. */
export function parsePdfDate(text = ''): Date | undefined {
  const [, year, month = '01', day = '01', hour = '00', minute = '00', second = '00', zone = '+00', zoneMinute = '00'] =
    DATE.exec(text) ?? [];
  const date = year && new Date(`${year}-${month}-${day}T${hour}:${minute}:${second}${zone}:${zoneMinute}`);
  return date && !Number.isNaN(date.getTime()) ? date : undefined;
}
