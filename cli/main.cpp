#include "cli/command.hpp"

#ifndef _WIN32

int main(int argc, char** argv) { return batten::cli::run(argc, argv); }

#else

#include <fcntl.h>
#include <io.h>
#include <windows.h>

#include <cstdio>
#include <string>
#include <vector>

/// Windows' shells leave *.csv to the program. This has MinGW's start-up expand it.
int _dowildcard = -1;

/// Within batten all text is UTF-8, and every line ends in a line feed alone, as on other systems.
int wmain(int argc, wchar_t** wide_words) {
  _setmode(_fileno(stdin), _O_BINARY);
  _setmode(_fileno(stdout), _O_BINARY);
  // The progress bar erases itself with an escape sequence.
  const HANDLE console = GetStdHandle(STD_ERROR_HANDLE);
  if (DWORD mode = 0; GetConsoleMode(console, &mode) != 0)
    SetConsoleMode(console, mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);

  std::vector<std::string> words;
  for (int i = 0; i < argc; ++i) {
    const int size =
        WideCharToMultiByte(CP_UTF8, 0, wide_words[i], -1, nullptr, 0, nullptr, nullptr);
    std::string& word = words.emplace_back(static_cast<std::size_t>(size), '\0');
    WideCharToMultiByte(CP_UTF8, 0, wide_words[i], -1, word.data(), size, nullptr, nullptr);
  }
  std::vector<const char*> argv;
  for (const std::string& word : words) argv.push_back(word.c_str());
  return batten::cli::run(argc, argv.data());
}

#endif
