// The public forms of proofs and obstacles.
#include "jertl/explanation.hpp"

#include <sstream>

#include "engine/bridge/translate.hpp"
#include "engine/explain/forms/forms.hpp"

namespace jertl {
namespace {

std::string written_by(const std::function<void(std::ostream&)>& print) try {
  std::ostringstream out;
  out.exceptions(std::ios::badbit);
  print(out);
  return std::move(out).str();
} catch (...) {
  engine::rethrow_as_public({}, engine::Activity::running);
}

}  // namespace

std::string Proof::to_text() const {
  return written_by([this](std::ostream& out) { engine::explain::print_proof({out}, *this); });
}

std::string Proof::to_json() const {
  return written_by([this](std::ostream& out) { engine::explain::print_proof_as_json(out, *this); });
}

std::string Proof::to_dot() const {
  return written_by([this](std::ostream& out) { engine::explain::print_proof_as_dot(out, *this); });
}

std::string Obstacle::to_text() const {
  return written_by([this](std::ostream& out) { engine::explain::print_obstacle({out}, *this); });
}

std::string Obstacle::to_json() const {
  return written_by([this](std::ostream& out) { engine::explain::print_obstacle_as_json(out, *this); });
}

std::string Obstacle::to_dot() const {
  return written_by([this](std::ostream& out) { engine::explain::print_obstacle_as_dot(out, *this); });
}

}  // namespace jertl
