/*
 * A PKCS#11 module that misbehaves on request. It needs no header or library beyond C's own, so that it also builds for
 * Windows, and its structures are written from the standard rather than from the host's.
 *
 * Its state is files in the folder that FAULT_MODULE_DIR names, read at each call:
 *   certificate, signature   what it lists, and what it answers to any C_Sign: the test works that out beforehand
 *   pin, tries               "123456" and 3 when absent
 *   faults                   words such as "keypad" or "hang:C_Sign"; index.ts lists them
 *   calls                    the PIN and signing calls so far, one a line
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#ifdef _WIN32
#include <windows.h>
#define sleep(seconds) Sleep(1000 * (seconds))
#define EXPORT __declspec(dllexport)
#pragma pack(push, 1)
#else
#include <unistd.h>
#define EXPORT
#endif

typedef unsigned long U;
typedef struct { U type; void *value; U length; } Attribute, Mechanism;
typedef struct { char description[64], manufacturer[32]; U flags; char versions[4]; } SlotInfo;
typedef struct {
  char label[32], manufacturer[32], model[16], serial[16];
  U flags, sessions[4], maxPin, minPin, memory[4];
  char versions[4], time[16];
} TokenInfo;
typedef struct { char version[2]; void *functions[68]; } FunctionList;

enum { OK, CERTIFICATE = 1, PRIVATE_KEY = 3, CONTEXT_SPECIFIC = 2, RSA_PKCS = 1, ECDSA = 0x1041, MAX_TRIES = 3 };
enum {
  GENERAL_ERROR = 5, ARGUMENTS_BAD = 7, TYPE_INVALID = 0x12, CANCELED = 0x50, MECHANISM_INVALID = 0x70,
  PIN_INCORRECT = 0xa0, PIN_LOCKED = 0xa4, ALREADY_LOGGED_IN = 0x100, NOT_LOGGED_IN = 0x101
};

static int loggedIn, justVerified;
static U found, sessions;

static FILE *openState(const char *name, const char *mode) {
  char path[4096];
  const char *folder = getenv("FAULT_MODULE_DIR");
  snprintf(path, sizeof path, "%s/%s", folder ? folder : ".", name);
  return fopen(path, mode);
}

static U load(const char *name, void *buffer, U size) {
  FILE *file = openState(name, "rb");
  if (!file) return 0;
  U length = fread(buffer, 1, size, file);
  fclose(file);
  return length;
}

static void save(const char *name, const char *mode, const void *bytes, U length) {
  FILE *file = openState(name, mode);
  if (!file) abort();
  fwrite(bytes, 1, length, file);
  fclose(file);
}

static int has(const char *fault, const char *suffix) {
  char faults[512] = " ", word[64];
  faults[1 + load("faults", faults + 1, sizeof faults - 3)] = ' ';
  snprintf(word, sizeof word, " %s%s ", fault, suffix);
  return strstr(faults, word) != NULL;
}

static void record(const char *line) { save("calls", "ab", line, strlen(line)); }

static void enter(const char *function) {
  if (has("print", "")) { printf("Now in %s\n", function); fflush(stdout); }
  if (has("crash:", function)) abort();
  if (has("hang:", function)) for (record("hang\n");;) sleep(1);
}

static int triesLeft(void) {
  char digit = '0' + MAX_TRIES;
  load("tries", &digit, 1);
  return digit - '0';
}

static void pad(char *field, size_t size, const char *text) {
  memset(field, ' ', size);
  memcpy(field, text, strlen(text));
}

static U C_Initialize(void *arguments) { enter(__func__); loggedIn = has("logged-in", ""); return OK; }
static U C_Finalize(void *reserved) { enter(__func__); return OK; }
static U C_OpenSession(U slot, U flags, void *data, void *notify, U *session) { *session = ++sessions; return OK; }
static U C_CloseSession(U session) { return OK; }
static U C_Logout(U session) { loggedIn = has("never-logs-out", ""); return OK; }
static U C_FindObjectsFinal(U session) { return OK; }

static U C_GetSlotList(unsigned char present, U *slots, U *count) {
  enter(__func__);
  if (slots) slots[0] = 7;
  *count = 1;
  return OK;
}

static U C_GetSlotInfo(U slot, SlotInfo *info) {
  memset(info, 0, sizeof *info);
  pad(info->description, 64, "Fault Reader");
  return OK;
}

static U C_GetTokenInfo(U slot, TokenInfo *info) {
  static const U FLAG_OF_TRIES[] = {0x40000, 0x20000, 0, 0};
  memset(info, 0, sizeof *info);
  pad(info->label, 32, "Fault Token");
  pad(info->serial, 16, "1");
  info->flags = 0x40c | FLAG_OF_TRIES[triesLeft()] | (has("keypad", "") ? 0x100 : 0);
  info->minPin = 4;
  info->maxPin = 8;
  return OK;
}

static U C_GetMechanismList(U slot, U *mechanisms, U *count) {
  if (mechanisms) { mechanisms[0] = RSA_PKCS; mechanisms[1] = ECDSA; }
  *count = 2;
  return OK;
}

/* An object's handle is its class. */
static U C_FindObjectsInit(U session, Attribute *template, U count) {
  U class = *(U *)template[0].value;
  if (count > 1 && (template[1].type != 0x102 || template[1].length != 1)) return ARGUMENTS_BAD;
  found = class == CERTIFICATE || (class == PRIVATE_KEY && loggedIn) ? class : 0;
  return OK;
}

static U C_FindObjects(U session, U *objects, U room, U *count) {
  *count = found != 0;
  objects[0] = found;
  found = 0;
  return OK;
}

static U C_GetAttributeValue(U session, U object, Attribute *attribute, U count) {
  char value[8192] = {1};
  U length = 1;
  if (attribute->type == 0x11) length = load("certificate", value, sizeof value);
  else if (attribute->type == 0x202) value[0] = has("always-authenticate", "");
  else if (attribute->type != 0x102) return TYPE_INVALID;
  if (attribute->value) memcpy(attribute->value, value, length);
  attribute->length = length;
  return OK;
}

static U C_Login(U session, U user, const char *pin, U length) {
  enter(__func__);
  if (loggedIn && user != CONTEXT_SPECIFIC) return ALREADY_LOGGED_IN;
  if (has("keypad", "") != !pin) return ARGUMENTS_BAD;
  record(pin ? "login\n" : "login on keypad\n");
  if (has("keypad-timeout", "")) { sleep(15); return CANCELED; }
  if (has("keypad-cancel", "")) return CANCELED;
  if (!triesLeft()) return PIN_LOCKED;
  char right[16] = "123456";
  U stored = load("pin", right, sizeof right);
  justVerified = pin ? length == (stored ? stored : 6) && !memcmp(pin, right, length) : !has("keypad-wrong", "");
  char digit = '0' + (justVerified ? MAX_TRIES : triesLeft() - 1);
  save("tries", "wb", &digit, 1);
  if (!justVerified) return has("general-error", "") ? GENERAL_ERROR : PIN_INCORRECT;
  loggedIn = 1;
  return OK;
}

static U C_SetPIN(U session, const char *pin, U length, const char *next, U nextLength) {
  if (!loggedIn) return NOT_LOGGED_IN;
  record(pin || next ? "change\n" : "change on keypad\n");
  if (next) save("pin", "wb", next, nextLength);
  return OK;
}

static U C_SignInit(U session, Mechanism *mechanism, U key) {
  if (has("always-authenticate", "")) justVerified = 0;
  return (mechanism->type == RSA_PKCS || mechanism->type == ECDSA) && !mechanism->length ? OK : MECHANISM_INVALID;
}

static U C_Sign(U session, void *data, U length, void *signature, U *room) {
  enter(__func__);
  if (!loggedIn || (!justVerified && (has("always-authenticate", "") || has("one-use-login", "")))) return NOT_LOGGED_IN;
  justVerified = 0;
  record("sign\n");
  *room = load("signature", signature, *room);
  return OK;
}

static FunctionList list = {{2, 40}, {
  [0] = C_Initialize, C_Finalize, [4] = C_GetSlotList, C_GetSlotInfo, C_GetTokenInfo, C_GetMechanismList,
  [11] = C_SetPIN, C_OpenSession, C_CloseSession, [18] = C_Login, C_Logout, [24] = C_GetAttributeValue,
  [26] = C_FindObjectsInit, C_FindObjects, C_FindObjectsFinal, [42] = C_SignInit, C_Sign,
}};

EXPORT U C_GetFunctionList(FunctionList **result) { *result = &list; return OK; }
