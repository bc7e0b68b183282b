/* system.h, for Windows. */
#include "system.h"

#include "check.h"

#include <process.h>
#define WIN32_LEAN_AND_MEAN
#include <windows.h>

struct thread {
    HANDLE handle;
    void (*work)(void *);
    void *argument;
};

static unsigned __stdcall run(void *started) {
    thread *self = started;
    self->work(self->argument);
    return 0;
}

thread *start_thread(void (*work)(void *), void *argument, size_t stack_bytes) {
    thread *started = malloc(sizeof *started);
    CHECK(started);
    started->work = work, started->argument = argument;
    started->handle =
        (HANDLE)_beginthreadex(NULL, (unsigned)stack_bytes, run, started, STACK_SIZE_PARAM_IS_A_RESERVATION, NULL);
    CHECK(started->handle);
    return started;
}

void join_thread(thread *started) {
    CHECK(WaitForSingleObject(started->handle, INFINITE) == WAIT_OBJECT_0 && CloseHandle(started->handle));
    free(started);
}

uintptr_t this_thread(void) { return GetCurrentThreadId(); }

void set_variable(const char *name, const char *value) { CHECK(_putenv_s(name, value ? value : "") == 0); }

char *new_guarded_room(size_t bytes) {
    SYSTEM_INFO facts;
    GetSystemInfo(&facts);
    char *map = VirtualAlloc(NULL, bytes + 2 * facts.dwPageSize, MEM_RESERVE | MEM_COMMIT, PAGE_NOACCESS);
    CHECK(map);
    return map + facts.dwPageSize;
}

void set_writable(char *room, size_t bytes, int writable) {
    DWORD before;
    CHECK(VirtualProtect(room, bytes, writable ? PAGE_READWRITE : PAGE_READONLY, &before));
}

static HANDLE captured;

/* Rust writes to the process's handle, and not through the C library's stream. */
void capture_errors(void) {
    char folder[MAX_PATH + 1], path[MAX_PATH];
    CHECK(GetTempPathA(sizeof folder, folder) && GetTempFileNameA(folder, "err", 0, path));
    captured = CreateFileA(path, GENERIC_READ | GENERIC_WRITE, 0, NULL, CREATE_ALWAYS, FILE_FLAG_DELETE_ON_CLOSE, NULL);
    CHECK(captured != INVALID_HANDLE_VALUE && SetStdHandle(STD_ERROR_HANDLE, captured));
}

size_t captured_bytes(void) {
    LARGE_INTEGER size;
    CHECK(GetFileSizeEx(captured, &size) && CloseHandle(captured));
    return (size_t)size.QuadPart;
}

void *load_library(const char *path) {
    HMODULE library = LoadLibraryA(path);
    CHECK(library);
    return library;
}

any_function find_function(void *library, const char *name) {
    FARPROC function = GetProcAddress(library, name);
    CHECK(function);
    return (any_function)function;
}

void unload_library(void *library) { CHECK(FreeLibrary(library)); }

int is_loaded(const char *path) { return GetModuleHandleA(path) != NULL; }
