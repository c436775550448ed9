#include "cli/command.hpp"

int main(int argc, char** argv) { return batten::cli::run(argc, argv); }
