// Listeners to what a station's PHY tells its MAC.
#pragma once

#include <deque>
#include <fstream>

#include <ns3/channel-access-manager.h>
#include <ns3/txop.h>
#include <ns3/wifi-phy-listener.h>
#include <ns3/wifi-psdu.h>

#include "scenario.h"

// Listener ignores everything.
struct Listener : WifiPhyListener {
  void NotifyCcaBusyStart(Time, WifiChannelListType, const std::vector<Time>&) override {}
  void NotifyRxStart(Time) override {}
  void NotifyRxEndOk() override {}
  void NotifyRxEndError() override {}
  void NotifyTxStart(Time, double) override {}
  void NotifySwitchingStart(Time) override {}
  void NotifySleep() override {}
  void NotifyOff() override {}
  void NotifyWakeup() override {}
  void NotifyOn() override {}
};

// KeepBusy stops a MAC from forgetting that the medium is busy. ns-3's MAC believes the
// latest notice, even one that ends before an earlier one. This listener comes after the
// MAC's, and then repeats the longer notice.
class KeepBusy : public Listener {
 public:
  explicit KeepBusy(Ptr<Node> node) : access_(Wifi(node)->GetMac()->GetChannelAccessManager()) {
    Wifi(node)->GetPhy()->RegisterListener(this);
  }

  void NotifyCcaBusyStart(Time t, WifiChannelListType type, const std::vector<Time>& per20) override {
    Time now = Simulator::Now();
    if (now + t < end_) access_->NotifyCcaBusyStartNow(end_ - now, type, per20);
    end_ = Max(end_, now + t);
  }

 private:
  Ptr<ChannelAccessManager> access_;
  Time end_;
};

// Trace writes rows of at_ns,node,event,value, with these events:
//
//   data, ack   the node starts to send a frame of value ns
//   busy        its PHY declares the medium busy for value ns
//   payload     it has decoded a PHY header, and value ns of the frame remain
//   ok, error   that frame ends
//   drop        it gives up a frame; value is a WifiPhyRxfailureReason
//   backoff     it draws value slots
class Trace {
 public:
  Trace(const std::string& path, const NodeContainer& nodes) : out_(path) {
    NS_ABORT_MSG_IF(!out_, "cannot write " << path);
    out_ << "at_ns,node,event,value\n";
    for (uint32_t i = 0; i < nodes.GetN(); i++) stations_.emplace_back(out_, nodes.Get(i));
  }

 private:
  class Station : public Listener {
   public:
    Station(std::ostream& out, Ptr<Node> node) : out_(out), id_(node->GetId()) {
      auto phy = Wifi(node)->GetPhy();
      phy->RegisterListener(this);
      phy->TraceConnectWithoutContext("PhyTxPsduBegin", MakeCallback(&Station::Sends, this));
      phy->TraceConnectWithoutContext("PhyRxDrop", MakeCallback(&Station::Drops, this));
      Wifi(node)->GetMac()->GetTxop()->TraceConnectWithoutContext(
          "BackoffTrace", MakeCallback(&Station::Draws, this));
    }

    void NotifyCcaBusyStart(Time t, WifiChannelListType, const std::vector<Time>&) override {
      Row("busy", t.GetNanoSeconds());
    }
    void NotifyRxStart(Time t) override { Row("payload", t.GetNanoSeconds()); }
    void NotifyRxEndOk() override { Row("ok", 0); }
    void NotifyRxEndError() override { Row("error", 0); }

   private:
    void Sends(WifiConstPsduMap psdus, WifiTxVector vector, double) {
      Time airtime = WifiPhy::CalculateTxDuration(psdus, vector, WIFI_PHY_BAND_5GHZ);
      Row(psdus.begin()->second->GetHeader(0).IsAck() ? "ack" : "data", airtime.GetNanoSeconds());
    }
    void Drops(Ptr<const Packet>, WifiPhyRxfailureReason reason) { Row("drop", reason); }
    void Draws(uint32_t slots, uint8_t) { Row("backoff", slots); }
    void Row(const char* event, int64_t value) {
      out_ << Simulator::Now().GetNanoSeconds() << ',' << id_ << ',' << event << ',' << value << '\n';
    }

    std::ostream& out_;
    uint32_t id_;
  };

  std::ofstream out_;
  std::deque<Station> stations_;  // which does not move them
};
