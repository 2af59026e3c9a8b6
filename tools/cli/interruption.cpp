// The signal handler, and the little that it shares with the rest of the program.
#include "tools/cli/interruption.hpp"

#include <unistd.h>

#include <atomic>
#include <csignal>

#include "jertl/session.hpp"

namespace jertl::cli {
namespace {

constexpr int kSignalStatusBase = 128;

// A signal handler can reach only globals.
std::atomic<Session*> session_to_cancel = nullptr;
std::atomic<unsigned> seconds_of_patience = 0;
std::atomic<int> first_signal = 0;

void on_interruption(int signal) {
  if (first_signal != 0) _exit(kSignalStatusBase + first_signal);
  Session* session = session_to_cancel;
  if (session == nullptr) _exit(kSignalStatusBase + signal);
  first_signal = signal;
  session->cancel();
  alarm(seconds_of_patience);
}

}  // namespace

void end_on_interruption() {
  for (const int signal : {SIGINT, SIGTERM, SIGALRM}) std::signal(signal, on_interruption);
}

CancelOnInterruption::CancelOnInterruption(Session& session, unsigned patience) {
  seconds_of_patience = patience;
  session_to_cancel = &session;
}

CancelOnInterruption::~CancelOnInterruption() { session_to_cancel = nullptr; }

std::optional<int> interruption_status() {
  if (first_signal == 0) return std::nullopt;
  return kSignalStatusBase + first_signal;
}

void forget_interruption() {
  alarm(0);
  first_signal = 0;
}

}  // namespace jertl::cli
