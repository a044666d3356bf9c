#include "client/channel.h"

namespace certiblock {

std::vector<Flag> ChannelFlags(ChannelOptions& options, const std::string& prefix) {
  const std::string lead = "--" + prefix;
  return {
      {lead + "tls", "", "Connect with TLS, trusting the system's roots", &options.tls},
      {lead + "tls-ca", "FILE", "Connect with TLS, trusting this authority", &options.tls_ca},
      {lead + "tls-cert", "FILE", "Client certificate, for mutual TLS", &options.tls_cert},
      {lead + "tls-key", "FILE", "Private key of the client certificate", &options.tls_key},
      {lead + "tls-name", "NAME", "Name to expect in the server's certificate", &options.tls_name},
      {lead + "token-file", "FILE", "Send its first line as the bearer token", &options.token_file},
      {lead + "allow-insecure", "", "Send the token beyond loopback without TLS",
       &options.allow_insecure},
      {lead + "timeout", "SECONDS", "Time for one call with all its attempts",
       &options.timeout_seconds},
      {lead + "attempts", "N", "Tries for a call while servers are down or busy",
       &options.attempts},
  };
}

}  // namespace certiblock
